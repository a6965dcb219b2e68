"""A finished estimate, its file, and what users and studies read from it."""
