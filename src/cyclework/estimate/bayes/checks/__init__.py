"""The checks that a referee asks of an estimate. See docs/checks.md."""
