"""The messages between clients and a server. `docs/bots/protocol.md` describes them for other languages."""
