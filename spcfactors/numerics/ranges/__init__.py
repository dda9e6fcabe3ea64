"""The range of a continuous sample, and its relatives."""
