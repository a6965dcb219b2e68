"""The models that the studies hand over, held against the same facts."""
