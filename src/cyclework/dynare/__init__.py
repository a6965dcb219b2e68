"""The same models and data as Dynare files."""
