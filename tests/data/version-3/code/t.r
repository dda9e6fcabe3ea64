# Upper percentage points of Student's t
#
# The rows are degrees of freedom; with infinitely many, t is normal. Each
# value is exceeded with probability p.
#
# Do not edit. This command makes it again:
# spcfactors percentiles -p 0.05,0.025 --upper --statistic t --df '1(1)12' -f r

percentiles <- data.frame(
  df = c(
    1L, 1L, 2L, 2L, 3L, 3L, 4L, 4L, 5L, 5L, 6L, 6L, 7L, 7L, 8L, 8L, 9L, 9L, 10L,
    10L, 11L, 11L, 12L, 12L
  ),
  p = c(
    0.05, 0.025, 0.05, 0.025, 0.05, 0.025, 0.05, 0.025, 0.05, 0.025, 0.05,
    0.025, 0.05, 0.025, 0.05, 0.025, 0.05, 0.025, 0.05, 0.025, 0.05, 0.025,
    0.05, 0.025
  ),
  value = c(
    6.3138, 12.7062, 2.9200, 4.3027, 2.3534, 3.1824, 2.1318, 2.7764, 2.0150,
    2.5706, 1.9432, 2.4469, 1.8946, 2.3646, 1.8595, 2.3060, 1.8331, 2.2622,
    1.8125, 2.2281, 1.7959, 2.2010, 1.7823, 2.1788
  ),
  stringsAsFactors = FALSE
)
