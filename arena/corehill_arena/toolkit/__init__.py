"""What machines are built with: an assembler's base, compiling, line costs and golf judging."""
