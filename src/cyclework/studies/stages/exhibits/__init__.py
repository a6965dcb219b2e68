"""The tables, figures and findings of the stages study."""
