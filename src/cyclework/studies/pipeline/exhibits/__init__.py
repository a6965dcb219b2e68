"""The pipeline's tables, figures and findings."""
