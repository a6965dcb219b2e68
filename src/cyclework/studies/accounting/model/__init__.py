"""The prototype economy, and its log-linear solution."""
