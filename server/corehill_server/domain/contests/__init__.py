"""Contests: leagues of their own for a set time, a closing tournament, and one overall ranking."""
