"""Players, leagues, tournaments and matches: handed a transaction and the time, and knowing no socket."""
