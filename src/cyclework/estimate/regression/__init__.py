"""Least squares, 2SLS, their covariances, and inference with weak instruments."""
