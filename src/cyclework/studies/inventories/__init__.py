"""Input and output inventories (Iacoviello, Schiantarelli and Schuh)."""
