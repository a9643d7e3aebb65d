"""The messages between clients and a server. `docs/protocol.md` describes them for other languages."""
