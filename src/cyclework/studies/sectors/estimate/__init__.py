"""The shocks that the model reads from output, and how much they matter."""
