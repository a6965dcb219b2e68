"""One self-contained page that shows a whole build."""
