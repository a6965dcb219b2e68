"""Business cycle accounting (Chari, Kehoe and McGrattan 2007)."""
