"""Tables, figures, statistics and findings."""
