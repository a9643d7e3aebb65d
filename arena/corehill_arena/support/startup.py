"""Sparing a short-lived process the work that Python and NumPy do for long-lived ones."""

import atexit
import gc
import os

# By default this is 700, and the imports alone cause a hundred collections that free nothing.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def start_quickly() -> None:
    """Call it before the other imports."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # The last collection then has nothing to look through.
    # NumPy would start a thread on each core, for linear algebra that no machine of ours does.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
