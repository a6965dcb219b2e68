"""The parameters of both models, calibrated or estimated, and what they imply."""
