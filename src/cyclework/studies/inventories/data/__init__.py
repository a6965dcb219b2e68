"""The series and ratios of appendix B."""
