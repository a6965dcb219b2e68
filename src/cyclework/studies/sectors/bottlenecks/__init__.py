"""Baqaee and Farhi (2019): their Table I, and the US industries ranked by their model."""
