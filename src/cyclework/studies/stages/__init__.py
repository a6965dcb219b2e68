"""Lubik, Sarte and Schwartzman: inventories and stages of production. See docs/stages.md."""
