"""The scheduler with its local and remote workers, and the broadcasts."""
