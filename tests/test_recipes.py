"""The traps that await whoever follows the recipes in docs/architecture.md each fail at once, and say what to do."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from spcfactors.catalogue.factors import FACTORS, SETS, Trait
from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.limits import Limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.moments import Moments
from spcfactors.producing.product import Product

RELEASED_SETS = {
    "classic": "A A2 A3 c4 1/c4 B3 B4 B5 B6 d2 1/d2 d3 D1 D2 D3 D4",
    "legacy": "c2 1/c2 A1 B1 B2 E1",
    "individuals": "E2 E3",
    "moments": "d2 d3 range_variance range_skewness range_kurtosis c5",
    "false-alarm": "alpha_R alpha_S",
    "gauge": "d2star d2star_df",
    "pooled": "c4_pooled",
    "median": "d4 sd_median A2_median A2_median_range D5 D6",
    "gauge-k": "K1 K2 K3",
    "short-run": "A2_short D3_short D4_short",
    "moving": "c4_mssd E2_median",
    "chi-fit": "range_nu range_lambda range_log10c md_nu md_lambda md_log10c",
    "asymmetric": "A2_below A2_above E2_below E2_above",
    "skewed": "mean_lower mean_upper range_lower range_upper individual_lower individual_upper",
    "usual-limits": "alpha_A2 alpha_D4 alpha_E2",
    "xbar-r": "A2 d2 D3 D4",
    "xbar-s": "A3 c4 B3 B4",
    "imr": "E2 d2 D3 D4",
}


def test_a_released_set_keeps_its_columns():
    found = {name: " ".join(members) for name, members in SETS.items()}
    assert found == RELEASED_SETS, "a set is a CSV header: put a new factor in a new set, and list that set here"


class WatchedMoments:
    """The moments of the range, which remember the highest that was asked for."""

    highest = 0

    def __getattr__(self, name):
        self.highest = max(self.highest, Moments._fields.index(name) + 1)
        return getattr(range_moments.moments(np.array([5])), name)


@pytest.mark.parametrize("name", [name for name, factor in FACTORS.items() if Trait.ANY_PARENT in factor.traits])
def test_a_factor_declares_the_highest_moment_that_it_uses(name, quiet_floats):
    watched = WatchedMoments()
    FACTORS[name].formula(Limits(FastStatistics(np.array([5]), moments=lambda _: watched), Decimal(3), None, 2))
    assert FACTORS[name].moment == watched.highest, f"write moment={watched.highest} in the entry of {name}"


@pytest.mark.parametrize("power", [-2, 0, 1, 3])
def test_a_formula_may_take_whole_powers(power):
    found = Approx.within(1.5, absolute=1e-9) ** power
    assert abs(found.value - 1.5**power) < 1e-15 and found.error >= abs((1.5 + 1e-9) ** power - 1.5**power) * 0.99


def test_any_other_power_points_to_sqrt():
    with pytest.raises(TypeError, match="sqrt"):
        Approx.within(2) ** Fraction(1, 2)


def test_a_parameter_without_words_fails_in_every_format():
    request = Request.of("power")
    (blueprint,) = request.blueprints()
    with pytest.raises(NotImplementedError, match=r"footnote\.py"):
        Product(request, [blueprint._replace(wording=blueprint.wording._replace(parameters={"new": 1}))])


def test_fields_without_a_y_axis_are_named_as_the_cause(quiet_floats):
    request = Request.of("power")
    (blueprint,) = request.blueprints()
    blueprint = blueprint._replace(fields=tuple(replace(field, y_axis="") for field in blueprint.fields))
    with pytest.raises(InputError, match="y axis"):
        Product(request, [blueprint]).plot("figure.png")
