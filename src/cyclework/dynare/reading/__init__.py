"""A Dynare file as a model and an estimation. `reader` is the way in."""
