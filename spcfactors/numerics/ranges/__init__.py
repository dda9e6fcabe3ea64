"""The range of a continuous sample, its relatives, and the estimates of sigma from subgroups.

Start with `normal_range`, and for the estimates with `sigma_estimate`.
"""
