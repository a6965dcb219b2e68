"""The comparison's table, figure and findings."""
