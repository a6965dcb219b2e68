"""McIntyre and Pingley: how shocks travel from primary to intermediate to final goods."""
