"""US recessions up to the pandemic's, under both papers' methods."""
