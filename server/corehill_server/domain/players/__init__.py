"""Players' profiles, fame and rivalries, and their moderation."""
