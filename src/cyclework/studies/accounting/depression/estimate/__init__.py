"""The Depression's wedges, and the experiments on them."""
