"""The protocol's requests, records and messages. See `docs/bots/protocol.md`."""
