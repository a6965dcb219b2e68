"""Dynare's files, read and written."""
