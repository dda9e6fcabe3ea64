"""The laws of estimates of sigma from many samples: the mean range, the mean sd and the mean moving range.

Start with `sigma_estimate`, which says what such a law offers, and `subgroup_estimates`, which makes each.
"""
