from tests.support.isolation import nobody, own_computer  # noqa: F401
