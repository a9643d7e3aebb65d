"""The mathematics of boards: pure functions from results to ranks."""
