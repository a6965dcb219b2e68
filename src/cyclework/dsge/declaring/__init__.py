"""From a model's functions to tapes: its notation, its trace on symbols, and derivatives."""
