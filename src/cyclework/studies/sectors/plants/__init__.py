"""Appendix B: the elasticity between materials and other inputs, from records of single plants."""
