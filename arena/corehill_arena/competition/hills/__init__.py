"""King of the hill: who plays whom, how they are scored, and who stays."""
