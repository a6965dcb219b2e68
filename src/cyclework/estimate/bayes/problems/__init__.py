"""An estimation stated in full: its priors, its likelihood, and its results at one point."""
