"""What drives US recessions, by all the studies at once: one figure and three sentences."""
