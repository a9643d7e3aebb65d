"""Pictures and clips of a round, from its snapshots alone.

All modules but `subject` import Pillow and NumPy, so import them only when something is drawn.
"""
