"""How industries buy from one another: cost shares, materials and investment."""
