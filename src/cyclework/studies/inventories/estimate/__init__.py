"""The parameters, estimated or calibrated, and what they imply."""
