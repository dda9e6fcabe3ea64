# Factors for constructing variables control charts
#
# For n observations, the range has mean d2 sigma and sd d3 sigma, and the
# normal sd has mean c4 sigma. A lower limit of 0 means none. The limits are
# at 3 sigma.
#
# Do not edit. This command makes it again:
# spcfactors factors -n 2:12 -c A2,d2,D3,D4 -f r

factors <- data.frame(
  n = c(
    2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L, 11L, 12L
  ),
  A2 = c(
    1.880, 1.023, 0.729, 0.577, 0.483, 0.419, 0.373, 0.337, 0.308, 0.285, 0.266
  ),
  d2 = c(
    1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078, 3.173, 3.258
  ),
  D3 = c(
    0, 0, 0, 0, 0, 0.076, 0.136, 0.184, 0.223, 0.256, 0.283
  ),
  D4 = c(
    3.267, 2.575, 2.282, 2.114, 2.004, 1.924, 1.864, 1.816, 1.777, 1.744, 1.717
  ),
  stringsAsFactors = FALSE
)
