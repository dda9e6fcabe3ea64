"""The normal, chi, t and F distributions, and the continuous parents. Start with `distribution` and `probabilities`."""
