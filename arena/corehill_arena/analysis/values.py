"""Reading a snapshot's values. They come from a plug-in, so any may be of another type."""

_LONGEST_LIST = 200


def text_of(value: object, empty: str = "") -> str | None:
    """None for anything but a text, a number or a list of those."""
    items = value[-_LONGEST_LIST:] if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str | int | float) for item in items):
        return None
    return " ".join(map(str, items)) if items else empty
