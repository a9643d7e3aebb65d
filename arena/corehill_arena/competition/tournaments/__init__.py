"""The mathematics of tournaments: who plays whom, who stands where, and ratings."""
