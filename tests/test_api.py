import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import spcfactors
from tests.support import ROOT


def test_scalars_give_floats_and_arrays_broadcast():
    assert type(spcfactors.d2(2)) is float
    assert spcfactors.d2(2) == pytest.approx(2 / math.sqrt(math.pi), abs=1e-15)
    assert spcfactors.range_cdf([[1.0], [2.0]], [2, 3, 4]).shape == (2, 3)
    assert spcfactors.c4([]).shape == (0,)
    assert spcfactors.factor("d2star", 2, m=[1, 10**6]) == pytest.approx([math.sqrt(2), 1.12838], abs=1e-5)
    assert spcfactors.factor("A", 4, alpha=0.05) == pytest.approx(1.959963984540054 / 2, abs=1e-15)


def test_the_ends_of_the_support():
    w = [-1, 0, np.inf]
    assert spcfactors.range_cdf(w, 5) == pytest.approx([0, 0, 1], abs=1e-15)
    assert list(spcfactors.range_sf(w, 5)) == [1, 1, 0]
    assert list(spcfactors.range_pdf(w, 5)) == [0, 0, 0]


def test_one_minus_p_comes_from_the_decimal_written():
    assert spcfactors.range_quantile(0.999999999999, 10) == spcfactors.range_quantile(1e-12, 10, upper=True)


@pytest.mark.parametrize(
    "call",
    [
        lambda: spcfactors.d2(1),
        lambda: spcfactors.d3([2, 2.5]),
        lambda: spcfactors.c4(float("nan")),
        lambda: spcfactors.range_cdf(float("nan"), 5),
        lambda: spcfactors.range_quantile(1, 5),
        lambda: spcfactors.factor("A4", 5),
        lambda: spcfactors.factor("classic", 5),
        lambda: spcfactors.factor("d2star", 5),
        lambda: spcfactors.factor("D4", 5, sigmas=2, alpha=0.1),
        lambda: spcfactors.range_quantile(0.1, 5, upper=None),
        lambda: spcfactors.range_quantile(0.1, 5, upper=[False]),
        lambda: spcfactors.range_quantile(0.1, 5, upper="no"),
        lambda: spcfactors.factor("D4", 5, sigmas=[2, 3]),
        lambda: spcfactors.factor(5, "d2"),
        lambda: spcfactors.d2({2, 3}),
        lambda: spcfactors.d2(10**400),
        lambda: spcfactors.d2(Decimal("2.00000000000000000001")),
    ],
)
def test_bad_arguments_raise_value_error(call):
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        call()


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [("--help", "numpy"), ("oc --help", "numpy")]
    + [
        (command, "scipy flint rich tabulate matplotlib openpyxl")
        for command in ("factors", "range-cdf", "percentiles")
    ],
)
def test_everyday_commands_import_nothing_slow(arguments, unwanted):
    script = f"""import sys
from spcfactors.cli import main
main({arguments.split()}, standalone_mode=False)
print("loaded:", *(name for name in {unwanted.split()} if name in sys.modules))"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=ROOT)
    assert result.stdout.splitlines()[-1] == "loaded:"


ODD = [None, {2}, {}, 10**400, -(10**400), 1j, "x", b"", [[1], [1, 2]], [None], object(), Decimal("sNaN"), np.inf]
ODD += [np.datetime64("2020"), np.array([1j]), Fraction(10**400, 3), Decimal("1e999999"), (n for n in (2, 3))]


@pytest.mark.parametrize("odd", ODD, ids=lambda odd: type(odd).__name__)
def test_nothing_but_value_error_is_raised(odd):
    calls = [
        lambda: spcfactors.d3(odd),
        lambda: spcfactors.factor(odd, 5),
        lambda: spcfactors.factor("d2star", 5, m=odd),
        lambda: spcfactors.range_quantile(odd, 5),
        lambda: spcfactors.range_quantile(0.1, 5, upper=odd),
    ]
    if odd is not None:
        calls += [lambda: spcfactors.factor("D4", 5, sigmas=odd), lambda: spcfactors.factor("D4", 5, alpha=odd)]
    for call in calls:
        with pytest.raises(ValueError, match=r"\w+ \w+"):
            call()


@pytest.mark.parametrize("kind", [Decimal, Fraction])
def test_decimals_and_fractions_are_numbers(kind):
    assert spcfactors.factor("d2star", kind(5), m=[kind(2)]) == spcfactors.factor("d2star", 5, m=[2])
    assert spcfactors.factor("D4", 5, sigmas=kind("2.5")) == spcfactors.factor("D4", 5, sigmas=2.5)
    assert spcfactors.factor("D4", 5, alpha=kind("0.01")) == spcfactors.factor("D4", 5, alpha=0.01)
    assert list(spcfactors.range_sf([kind("1.5"), kind(10**400)], 5)) == [spcfactors.range_sf(1.5, 5), 0]
    assert spcfactors.range_quantile(kind("0." + "9" * 30), 5) == spcfactors.range_quantile(1e-30, 5, upper=True)
