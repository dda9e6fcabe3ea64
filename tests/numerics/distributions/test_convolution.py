import numpy as np
from scipy import stats

from spcfactors.numerics.distributions import convolution
from spcfactors.numerics.distributions.skewed_parents import Exponential


def test_mass_that_the_quadrature_loses_is_in_the_error_of_each_tail(monkeypatch):
    exact = convolution._half_convolution
    monkeypatch.setattr(convolution, "_half_convolution", lambda *arguments: exact(*arguments) * (1 - 1e-6))
    one, x = convolution.OneObservation(Exponential()), np.array([0.5, 2.0, 6.0])
    with np.errstate(all="ignore"):
        tail = convolution.Convolved(one, one).tail(x, np.full(3, True))
    missed = np.abs(tail.value - stats.gamma.sf(x, 2))
    assert (missed > 1e-9).all() and (missed <= tail.error).all()
