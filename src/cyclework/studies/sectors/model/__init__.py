"""The multi-industry model, the shocks that it reads from output, and their importance."""
