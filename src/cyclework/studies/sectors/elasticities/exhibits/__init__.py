"""Tables 1 and 11-14, Figures 1 and 2, and the tables on the instruments."""
