"""What both sides share: the machines, the protocol and the mathematics of rankings."""
