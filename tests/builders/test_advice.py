"""Our advice, followed as a user would follow it; and notes that must be true of each column."""

import itertools
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from spcfactors.builders.factor_legend import legend
from spcfactors.catalogue.factors import SETS, Trait, select
from spcfactors.catalogue.parents import NORMAL
from tests.support import REFERENCES, ROOT, column, invoke, output, records, refusal, rows

PARENTS = {
    "half-normal": stats.halfnorm(),
    "rayleigh": stats.rayleigh(),
    "exponential": stats.expon(),
    "lognormal:0.5": stats.lognorm(0.5),
}
CHARTS = 40_000
MANUAL = (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8")


def factors(name, n, columns="skewed"):
    (row,) = rows(f"factors -c {columns} --parent {name} -n {n} -d 8")
    return {key: float(value) for key, value in row.items()}


def outside(cdf, lower, upper):
    return float(np.mean(cdf(lower) + 1 - cdf(upper)))


def simulated_rates(name):
    """The mean false-alarm rates of individuals from 30 and 100, and of means and ranges from 25 subgroups of 5."""
    parent, chance, f = PARENTS[name], np.random.default_rng(49), factors(name, 5)
    for count in (30, 100):
        mean = parent.rvs((CHARTS, count), random_state=chance).mean(axis=1)
        yield outside(parent.cdf, f["individual_lower"] * mean, f["individual_upper"] * mean)
    past, future = (parent.rvs(shape, random_state=chance) for shape in ((CHARTS, 25, 5), (1_000_000, 5)))
    for plotted, statistic in (("mean", np.mean), ("range", np.ptp)):
        average, points = statistic(past, axis=2).mean(axis=1), np.sort(statistic(future, axis=1))
        limits = (f[f"{plotted}_{side}"] * average for side in ("lower", "upper"))
        yield outside(lambda x, points=points: np.searchsorted(points, x) / points.size, *limits)


@pytest.mark.parametrize("name", PARENTS)
def test_the_recipe_for_skewed_measurements_keeps_false_alarms_rare(name):
    rates = list(simulated_rates(name))
    assert 0.0027 < rates[1] < 0.004 and rates[1] < rates[0] < 0.006 and max(rates[2:]) < 0.006
    stated = re.findall(r"([\d.]+)%", re.search(rf"^\| `{name}` \|.*", MANUAL, re.M)[0])
    assert [float(text) / 100 for text in stated] == pytest.approx(rates, abs=2e-4)


def test_the_caution_against_e2_below_is_deserved():
    parent, f = PARENTS["half-normal"], factors("half-normal", 2, "asymmetric")
    data = parent.rvs((CHARTS, 30), random_state=np.random.default_rng(49))
    mean, moving = data.mean(axis=1), np.abs(np.diff(data)).mean(axis=1)
    assert 0.035 < outside(parent.cdf, mean - f["E2_below"] * moving, mean + f["E2_above"] * moving) < 0.045
    assert outside(parent.cdf, mean - 2.66 * moving, mean + 2.66 * moving) < 0.02
    assert "E2_below gives many false alarms" in invoke("factors -c asymmetric --parent half-normal -n 2").stderr


def test_the_manuals_worked_examples():
    data = np.array(re.search(r"flatness of (.*) micro", MANUAL)[1].replace(" and", ",").split(","), dtype=float)
    f, mean, sd = factors("half-normal", 2), data.mean(), data.std(ddof=1)
    assert f"mean is {mean:.1f} and their standard deviation is {sd:.1f}, so the CV is {sd / mean:.2f}" in MANUAL
    assert f"{f['individual_lower'] * mean:.3f} and {f['individual_upper'] * mean:.1f} micrometres" in MANUAL
    (row,) = rows("discrete-range --dist normal --resolution 1 -n 5 --summary --alpha 0.0027")
    assert f"an `lcl` of {row['lcl']} and a `ucl` of {row['ucl']}" in MANUAL


@pytest.mark.parametrize("record", records(REFERENCES / "outside-from-zero.csv"), ids=lambda record: record["value"])
def test_the_multiples_agree_with_outside_values(record):
    true = Decimal(record["value"])
    (shown,) = column(record["command"], record["column"], "--significant", len(true.as_tuple().digits))
    assert Decimal(shown) == true


@pytest.mark.parametrize("parent", ["normal", "uniform", "cosine", "t:5"])
def test_a_parent_that_does_not_start_at_zero_is_refused(parent):
    assert "start at zero" in refusal(f"factors -c d2,skewed --parent {parent}")


@pytest.mark.parametrize("pair", list(itertools.combinations(SETS, 2)), ids="+".join)
def test_a_note_says_which_limits_are_at_three_sigmas(pair):
    chosen = select(pair)
    kinds = {r"3\,\sigma": Trait.LIMIT, "probability 0.00135": Trait.ALPHA_ONLY}
    members = {words: [f for f in chosen if trait in f.traits] for words, trait in kinds.items()}
    sentences = re.split(r"\. ", legend(chosen, Decimal(3), None, NORMAL).splitlines()[-1] if chosen else "")
    for words, its in members.items():
        said = [sentence for sentence in sentences if words in sentence]
        assert len(said) == bool(its)
        if all(members.values()):
            named = [
                f for f in chosen if f.tex in said[0] or f.name.replace("_", r"\_") in said[0].replace(",", " ").split()
            ]
            assert named == its


@pytest.mark.parametrize(
    ("weights", "n", "alpha"), [("1,4,6,4,1", 3, "0.1"), ("1,1", 2, "0.999"), ("1,1", 3, "0.5"), ("5,1,0,1", 4, "0.3")]
)
def test_probability_limits_are_the_tightest_by_enumeration(weights, n, alpha):
    population = [value for value, count in enumerate(map(int, weights.split(","))) for _ in range(count)]
    ranges = [max(sample) - min(sample) for sample in itertools.product(population, repeat=n)]
    most = Fraction(alpha) / 2 * len(ranges)
    lcl = max(limit for limit in set(ranges) if sum(r < limit for r in ranges) <= most)
    ucl = min(limit for limit in set(ranges) if sum(r > limit for r in ranges) <= most)
    (row,) = rows(f"discrete-range --weights {weights} -n {n} --summary --alpha {alpha} -d 12")
    assert (int(row["lcl"]), int(row["ucl"])) == (lcl, ucl)
    assert float(row["alpha_limits"]) == pytest.approx(np.mean([not lcl <= r <= ucl for r in ranges]), abs=1e-12)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("imr 30", "not the number of observations"),
        ("oc --aql 0.65 --rql 1", "write 0.65%"),
        ("oc --aql 1.5% --rql 10% --lot 50", "1.5% is 0 of the lot's 50"),
        ("oc -n 8,8 --accept 0,1", "Double sampling plans are not supported"),
        ("oc -n 8 --accept 0 --rate 0.025 --lot 50", "2.5% is 1 of"),
        ("discrete-range --dist normal --resolution 0.01 --summary", "is in sigmas"),
    ],
)
def test_a_likely_mistake_gets_a_note(command, words):
    assert words in invoke(command).stderr


@pytest.mark.parametrize(
    "command", ["imr", "imr 2", "oc --aql 10% --rql 30%", "oc --aql 0.01 --rql 0.1", "oc -n 8 --accept 0,1"]
)
def test_a_plain_request_gets_none(command):
    assert invoke(command).stderr == ""


def test_a_rate_may_be_typed_in_ppm_or_as_a_fraction():
    assert output("oc -n 9 --accept 1 --rate 100ppm,1/4") == output("oc -n 9 --accept 1 --rate 0.000100,0.25")
    assert "is 22 of" in invoke("oc --aql 22/120 --rql 1/3 --lot 120").stderr
    assert "is 40 of" in invoke("oc --aql 22/120 --rql 1/3 --lot 120").stderr
    assert "is not a number" in refusal("oc -n 9 --accept 1 --rate 1/0")


@pytest.mark.parametrize("ratio", ["0.5", "0.45", "0.6"])
def test_a_refusal_names_the_most_digits_that_work(ratio):
    command = f"oc --chart r --parent half-normal -n 5 --ratio {ratio}"
    most = int(re.search(r"at most (\d+)", refusal(command, "-d", 10))[1])
    assert (invoke(command, "-d", most).exit_code, invoke(command, "-d", most + 1).exit_code) == (0, 2)


def test_an_unsupported_pair_is_not_called_meaningless():
    assert "not supported" in refusal("oc -n 20 --accept 1 --p-accept 0.9 --lot 100")


@pytest.mark.parametrize(("shape", "n", "k", "shift"), [(0.25, 1, 3, -2.5), (0.16, 4, 3, -1.1), (0.25, 1, 0.25, 0.25)])
def test_a_limit_on_the_start_of_a_gamma_parent_leaves_no_digit_in_doubt(shape, n, k, shift):
    upper = shape + (k / n**0.5 - shift) * shape**0.5
    (arl,) = column(f"oc --parent gamma:{shape} -n {n} -k {k} --shift {shift} -d 6", "arl")
    assert float(arl) == pytest.approx(1 / stats.gamma(n * shape).sf(n * upper), abs=1e-6)
