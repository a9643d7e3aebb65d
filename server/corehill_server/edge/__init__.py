"""Connections, the web port and the handlers of requests."""
