"""The tables and figures that come from the multi-industry model."""
