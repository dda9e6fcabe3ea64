"""The general routines that the distributions are built on."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.interpolation import Interpolant, Interpolants
from spcfactors.numerics.tools.precise_number import Precise, enclose
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

fractions = st.fractions(Fraction(1, 100), 100)


@given(fractions, fractions, fractions)
def test_one_formula_serves_both_precisions_and_the_error_covers_the_truth(a, b, c):
    def formula(kind):
        return (kind.of(a) - b) * c / (1 + kind.of(a * a).sqrt()) - 3 / kind.of(b)

    exact, approx = enclose(lambda: formula(Precise), 64), formula(Approx)
    assert exact == (a - b) * c / (1 + a) - 3 / b
    assert abs(Fraction(float(approx.value)) - exact) <= approx.error


def test_quadrature_finds_a_narrow_peak_beside_an_edge():
    width = np.array([1, 1e-2, 1e-4])
    found = integrate(lambda rows, x: (1 / (width[rows] ** 2 + x * x))[None], np.array([[0.0, 1.0]] * 3))[0]
    assert np.all(np.abs(found.value - np.arctan(1 / width) / width) <= found.error)
    assert np.all(found.error < 1e-13 * found.value)


def test_quadrature_that_cannot_settle_reports_its_doubt():
    found = integrate(lambda _, x: np.sin(1e7 * x)[None] ** 2, np.array([[0.0, 1.0]]))[0]
    assert found.error[0] > 1e-3


def test_failing_to_converge_raises():
    with pytest.raises(ArithmeticError):
        Interpolant(np.sign, [-1, 2])
    with pytest.raises(ArithmeticError):
        invert(lambda _, x: (Approx.within(x * np.nan), x), np.array([0.5]), np.array([False]), np.ones(1))


def test_interpolants_of_unlike_panels_are_evaluated_and_integrated_together():
    both = Interpolants.of([Interpolant(np.cos, [0, 40]), Interpolant(np.exp, [-1, 1])])
    which, x = np.array([[0], [1]]), np.array([[0, 3, 20, 39.5, 41], [-2, -1, 0.3, 1, 7]])
    waves, growth = np.minimum(x[0], 40), np.clip(x[1], -1, 1)
    assert both(which, x) == pytest.approx(np.array([np.cos(waves), np.exp(growth)]), abs=2e-14)
    areas = np.array([np.sin(waves), np.exp(growth) - np.exp(-1)])
    assert both.integrals()(which, x) == pytest.approx(areas, abs=2e-14)
