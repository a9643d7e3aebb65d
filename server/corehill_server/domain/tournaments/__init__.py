"""Tournaments, and the ratings that they give."""
