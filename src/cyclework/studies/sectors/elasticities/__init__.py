"""How easily industries substitute among inputs: the regressions of section II."""
