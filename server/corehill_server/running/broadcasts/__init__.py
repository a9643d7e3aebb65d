"""Matches replayed for spectators, all stepped by one clock."""
