"""The rules of the leagues."""
