"""Wedge accounting on the data of any country."""
