"""Errors, text, and reading files. Nothing here knows about any game."""
