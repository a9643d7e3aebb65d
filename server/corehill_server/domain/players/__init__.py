"""What a player has to show: profile, fame and rivalries."""
