"""Today's releases: downloaded once, recorded, refreshed on request, and frozen."""
