"""The multi-industry model, and its solution in growth rates."""
