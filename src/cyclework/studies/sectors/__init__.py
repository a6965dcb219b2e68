"""Sectoral shocks (Atalay 2017)."""
