"""Models that the manual uses."""
