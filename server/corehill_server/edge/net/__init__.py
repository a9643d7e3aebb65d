"""Connections: the same conversation over TCP and over WebSocket."""
