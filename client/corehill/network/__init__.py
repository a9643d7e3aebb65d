"""Talking to a server: the connection, the session that outlives it, and `Client`."""
