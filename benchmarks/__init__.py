"""The benchmark: speed against peers, budgets of whole builds, and growth with size."""
