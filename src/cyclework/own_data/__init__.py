"""`cyclework account`: wedge accounting on the data of any country."""
