"""Play on this computer, with no server: battles, sparring, explaining and evolving."""
