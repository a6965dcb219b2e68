"""The pipeline's parameters, estimated or calibrated, and what they imply."""
