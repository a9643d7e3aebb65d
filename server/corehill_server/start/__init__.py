"""The command, and the one file that wires the parts together."""
