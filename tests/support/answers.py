"""Comparing what a server answers today with what it once answered."""


def assert_still_says(now, then):
    """Later versions may add keys."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_still_says(now[key], value)
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_still_says(*pair)
    else:
        assert now == then
