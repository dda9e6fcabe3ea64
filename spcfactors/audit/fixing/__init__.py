"""Changing the wrong values that the audit is sure of. `replacing` makes the new text, and `patches` a diff of it."""
