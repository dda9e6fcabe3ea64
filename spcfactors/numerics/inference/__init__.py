"""Tests and intervals for a normal sample."""
