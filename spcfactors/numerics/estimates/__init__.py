"""The distributions of estimates of sigma from many samples: R-bar, s-bar and the mean moving range.

Start with `sigma_estimate`, which says what such a distribution offers, and `subgroup_estimates`, which makes each.
"""
