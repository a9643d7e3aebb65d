"""Tells whether a thread has compiled or loaded a kernel, which takes long and happens once in a process."""

import threading


class _WarmUps(threading.local):
    count = 0


WARM_UPS = _WarmUps()
