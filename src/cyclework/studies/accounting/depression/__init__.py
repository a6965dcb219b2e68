"""The Great Depression: the annual sample and the nonlinear solution."""
