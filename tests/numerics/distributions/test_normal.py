import math

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.arrays import EPS


def test_the_series_for_long_arrays_is_the_c_librarys_erfc():
    x = np.r_[np.random.default_rng(0).uniform(-9, 36.5, 50_000), 0, -40]
    true = np.array([math.erfc(value * normal.SQRT_HALF) / 2 for value in x])
    assert np.all(np.abs(normal.sf(x) / true - 1) <= EPS * (3 + x * x / 50))
    assert list(normal.sf(np.r_[x, 37, np.inf])[-2:]) == [0, 0] and np.isnan(normal.sf(np.r_[x, np.nan])[-1])
