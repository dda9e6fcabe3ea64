"""Discrete populations and their range."""
