"""The rules of competition, as pure functions: leagues, hills, tournaments and contests."""
