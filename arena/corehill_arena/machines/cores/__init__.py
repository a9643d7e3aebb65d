"""Core Society: a torus of small computers that share out one energy budget."""
