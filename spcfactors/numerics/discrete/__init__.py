"""Discrete populations and their range. Start with `population`; `burr` has the method."""
