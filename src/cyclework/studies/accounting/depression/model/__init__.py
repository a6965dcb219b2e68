"""The Depression model, and the nonlinear methods that solve it."""
