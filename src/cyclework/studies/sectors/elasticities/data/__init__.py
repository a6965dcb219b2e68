"""The samples of equation 13, with their instruments."""
