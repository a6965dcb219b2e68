"""What the user calls, and what comes back."""
