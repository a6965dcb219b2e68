"""The process of the wedges, and the accounts that follow from it."""
