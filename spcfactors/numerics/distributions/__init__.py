"""The normal, chi and t distributions, and the continuous parents."""
