"""The same models and data as Dynare files, and Dynare run on them."""
