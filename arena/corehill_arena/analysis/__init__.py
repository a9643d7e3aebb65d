"""Looking into a match: replays, explanations and stepping both ways."""
