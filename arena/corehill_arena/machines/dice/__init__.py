"""The dice computer: 36 cells of two values, each value a pair of dice."""
