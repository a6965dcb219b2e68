"""`cyclework compare` and the target `changes`: what moved between two builds or archives."""
