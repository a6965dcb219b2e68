"""The reconstructed data as named, tidy sets with a codebook. See docs/datasets.md."""
