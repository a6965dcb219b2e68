"""The conditions, steady state and functional forms of the pipeline."""
