"""Maximum likelihood and its bootstrap: VARs with bounded roots, and one common factor."""
