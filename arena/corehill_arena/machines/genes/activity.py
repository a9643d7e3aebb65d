"""The bits of a site's `activity`: what has happened there since the last snapshot."""

BORN, DIED, INFECTED, POISONED = 1, 2, 4, 8

ACTIVITY_BITS = {"born": BORN, "died": DIED, "infected": INFECTED, "poisoned": POISONED}
