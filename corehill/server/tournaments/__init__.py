"""Tournaments, and the ratings and records that players earn."""
