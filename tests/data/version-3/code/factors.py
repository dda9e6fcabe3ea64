"""Factors for constructing variables control charts

For n observations, the range has mean d2 sigma and sd d3 sigma, and the
normal sd has mean c4 sigma. A lower limit of 0 means none. The limits are
at 3 sigma.

Do not edit. This command makes it again:
spcfactors factors -n 2:12 -c A2,d2,D3,D4 -f python
"""

from typing import Final

# By n.
A2: Final[dict[int, float]] = {
    2: 1.880,
    3: 1.023,
    4: 0.729,
    5: 0.577,
    6: 0.483,
    7: 0.419,
    8: 0.373,
    9: 0.337,
    10: 0.308,
    11: 0.285,
    12: 0.266,
}

# By n.
d2: Final[dict[int, float]] = {
    2: 1.128,
    3: 1.693,
    4: 2.059,
    5: 2.326,
    6: 2.534,
    7: 2.704,
    8: 2.847,
    9: 2.970,
    10: 3.078,
    11: 3.173,
    12: 3.258,
}

# By n.
D3: Final[dict[int, float]] = {
    2: 0,
    3: 0,
    4: 0,
    5: 0,
    6: 0,
    7: 0.076,
    8: 0.136,
    9: 0.184,
    10: 0.223,
    11: 0.256,
    12: 0.283,
}

# By n.
D4: Final[dict[int, float]] = {
    2: 3.267,
    3: 2.575,
    4: 2.282,
    5: 2.114,
    6: 2.004,
    7: 1.924,
    8: 1.864,
    9: 1.816,
    10: 1.777,
    11: 1.744,
    12: 1.717,
}
