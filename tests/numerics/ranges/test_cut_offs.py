"""No cut-off of the engine is printed as if it were the value."""

import mpmath as mp
import pytest

from tests.support import column, invoke, quantities


def difference_density(shape, w):
    """Of the range of two gamma variables of unit sd: a Bessel function."""
    a = mp.mpf(shape)
    x = mp.mpf(w) * mp.sqrt(a)
    if not x:
        return mp.sqrt(a) * mp.gamma(a - 0.5) / (mp.sqrt(mp.pi) * mp.gamma(a))
    return 2 * mp.sqrt(a) * (x / 2) ** (a - 0.5) * mp.besselk(a - 0.5, x) / (mp.sqrt(mp.pi) * mp.gamma(a))


@pytest.mark.parametrize("shape", ["0.1", "0.3", "0.5", "0.501", "0.51", "0.7", "1", "3"])
def test_the_density_beside_an_infinite_peak(shape):
    widths = ["1e-300", "1e-150", "1e-60", "1e-20", "0.001"] + (["0"] if float(shape) > 0.5 else [])
    found = quantities(f"range-cdf --parent gamma:{shape} -n 2 --function pdf -w {','.join(widths)}")["pdf"].approx
    with mp.workdps(40):
        for w, value, error in zip(widths, found.value, found.error, strict=True):
            assert abs(value - difference_density(shape, w)) <= error, w
            assert w == "1e-300" or error < 1e-10 * value, w


@pytest.mark.parametrize(
    ("command", "name", "expected"),
    [
        ("range-cdf --parent gamma:0.5 --function pdf -n 2,3 -w 0", "pdf", ["inf", "0.0000"]),
        ("range-cdf --parent gamma:0.51 --function pdf -n 2 -w 0", "pdf", ["23.0455"]),
        ("range-cdf --parent gamma:0.1 --function pdf -n 9,11 -w 0", "pdf", ["inf", "0.0000"]),
        ("range-cdf --parent gamma:0.3 --function pdf -n 4 --quasi 2 -w 0", "pdf", ["inf"]),
        ("range-cdf --parent gamma:0.1 -n 2 -w 1e-60 --significant 4", "cdf", ["9.096e-13"]),
        ("percentiles --parent gamma:0.1 -n 2 -p 9.096e-13 --significant 2", "value", ["1.0e-60"]),
    ],
)
def test_values_at_and_near_zero(command, name, expected):
    assert column(command, name) == expected


def test_a_finite_limit_that_comes_from_the_peak_alone():
    """For shape 1/4 and n = 4 the cdf is proportional to w."""
    with mp.workdps(30):
        spread = mp.quad(lambda u: ((1 + u**4) ** 0.25 - u) ** 3, [0, 1, 10, mp.inf])
        true = 4 * spread / mp.gamma(1.25) ** 4 / 2
    assert float(column("range-cdf --parent gamma:0.25 -n 4 -w 0 --function pdf -d 9", "pdf")[0]) == pytest.approx(
        float(true), abs=1e-9
    )


@pytest.mark.parametrize(
    "command",
    [
        "range-cdf -n 3 --df 10 -w 1e-20 --function pdf",
        "range-cdf -n 5 -w 90 --method cadwell1 --function sf",
        "range-cdf -n 2 --parent uniform -w 3.46410161513775458705 --function sf",
    ],
)
def test_figures_below_a_cut_off_are_refused(command):
    assert invoke(command, "--significant", 1).exit_code == 2
