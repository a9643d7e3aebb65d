"""The server, in six floors. Each imports only from those below: see `docs/contributors/architecture.md`."""
