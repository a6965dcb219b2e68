"""What drives US recessions, by all the studies at once: the answer, two figures and a table."""
