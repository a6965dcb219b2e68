"""The benchmark: speed against peers, times of whole builds, and growth with size."""
