"""Arithmetic on tables: index numbers, splicing, consolidation, trends. No I/O."""
