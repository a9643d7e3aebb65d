"""The web port: the browser client, its WebSocket and the JSON API."""
