"""Estimators that know nothing of any one paper."""
