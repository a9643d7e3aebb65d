"""The TLE computer: 32 rows of 20 bits, 8 slots and a display."""
