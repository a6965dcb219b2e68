"""The Great Recession in 24 countries, after Brinca, Chari, Kehoe and McGrattan (2016)."""
