"""Telling a player whom to ask.

A message that sends a player to the operator says `OPERATOR`. The code that delivers it adds the contact.
"""

OPERATOR = "the server's operator"


def with_contact(message: str, contact: str | None) -> str:
    """The contact goes after the last mention, since a message ends with its fix. Twice changes nothing."""
    before, mention, after = message.rpartition(OPERATOR)
    note = f" ({contact})"
    if not contact or not mention or f"{OPERATOR}{note}" in message:
        return message
    return f"{before}{mention}{note}{after}"
