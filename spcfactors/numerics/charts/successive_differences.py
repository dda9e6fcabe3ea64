"""The mean of sqrt(MSSD/2) for n standard normal observations, where MSSD is the mean square successive difference.

X = MSSD/2 is a sum of lambda_j z_j^2, with lambda_j = 2 sin^2(j pi/2n)/(n - 1), and

    E sqrt(X) = integral of (1 - E exp(-tX)) t^(-3/2) dt / (2 sqrt(pi)).

The product that gives E exp(-tX) is a Chebyshev polynomial, so its cost does not grow with n.
"""

import math

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Ints, blocks

# Trapezoid nodes in log t. The integrand falls as exp(-|log t|/2), and is analytic within pi/2 of the axis.
_STEP = 0.2
_T = np.exp(_STEP * np.arange(-400, 401))


def mean_root(n: Ints) -> Approx:
    sizes, cell = np.unique(n, return_inverse=True)
    found = np.empty(sizes.size)
    for part in blocks(sizes.size, 256):
        size = sizes[part, None]
        b = _T / (size - 1)
        # The product of 1 + 4b sin^2 is (b e^x)^(n-1) (1 - e^(-2nx)) / (1 - e^(-2x)), where 2 cosh x = 2 + 1/b.
        x = 2 * np.arcsinh(0.5 / np.sqrt(b))
        ends = np.log1p(np.exp(-2 * x) * np.expm1(-2 * (size - 1) * x) / np.expm1(-2 * x))
        log_product = (size - 1) * np.log1p(b + 2 * b / (1 + np.sqrt(1 + 4 * b))) + ends
        found[part] = (-np.expm1(-log_product / 2) / np.sqrt(_T)).sum(1)
    return Approx.within(found[cell] * _STEP / (2 * math.sqrt(math.pi)), relative=16 * EPS)
