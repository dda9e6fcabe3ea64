"""Findings as lines and as tables."""
