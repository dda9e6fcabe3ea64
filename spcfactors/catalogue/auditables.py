"""The quantities that `audit` knows. After a change here, `make index` writes their values for the search."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spcfactors.catalogue.factors import TABULATED
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.catalogue.significance_tests import TESTS


@dataclass(frozen=True, eq=False)
class Auditable(Entry):
    """A quantity whose tables `audit` can recognise.

    Its title names it in a finding; without one, each column goes by its own name.
    """

    # The command that prints it.
    command: str
    # Each key that a table of it may run along, with the sizes to index. Without any, it is known by headers alone.
    along: Mapping[str, str] = field(default_factory=dict)
    # The usual levels of the other keys.
    levels: Mapping[str, str] = field(default_factory=dict)
    # The words for a level in a finding. A key that they leave out is added as key=level.
    setting: str = ""
    # Whether it has no rival definition, so that a stretch of wrong values beside their keys is just wrong.
    has_one_meaning: bool = False
    # The units by which its printed tables are commonly out, and the fewest decimals that they have.
    usual_typo: int = 1
    least_places: int = 2
    # By how many of the indexed sizes a list without keys may go from one value to the next.
    steps: tuple[int, ...] = (1,)
    # Up to this many steps along, it is nearly a straight line.
    straight_until: int = -1
    # The options for a table that is rounded up on purpose.
    rounded_up: str = ""
    # What a document must mention, where a header such as "n 0.05 0.01" does not say what stands under it.
    mention: str = ""


_ROUND = "110:200:10,125,175,250:500:50,600:1000:100"
_TO_100, _TO_50 = f"102,{_ROUND}", f"52,55:100:5,{_ROUND}"
_DENOMINATORS, _NUMERATORS = "1:30,40,60,120,inf", "1:10,12,15,20,24,30,40,60,120,inf"
_TAILS = "0.1,0.05,0.025,0.01,0.005,0.001"
_COVERAGES = {"coverage": "0.75,0.9,0.95,0.99,0.999", "confidence": "0.75,0.9,0.95,0.99"}


def _tolerance(name: str, options: str, words: str) -> Auditable:
    return Auditable(
        name, "tolerance", f"tolerance {options}", {"n": f"2:{_TO_50}"}, _COVERAGES,
        words + ", coverage {coverage}, confidence {confidence}", rounded_up="--round up", mention="toleran",
    )  # fmt: skip


def _grubbs(name: str, options: str, tails: str, words: str) -> Auditable:
    return Auditable(
        name, "grubbs", f"critical-values --test grubbs {options}", {"n": "3:102,110:150:10"}, {"alpha": tails},
        words + " {alpha}", mention="grubbs",
    )  # fmt: skip


def _dixon(name: str) -> Auditable:
    least = TESTS[name].sizes["n"].usual.partition(":")[0]
    return Auditable(
        name, name, f"critical-values --test {name} --sides 1", {"n": f"{least}:40,45,50:100:10"},
        {"alpha": "0.2,0.1,0.05,0.025,0.02,0.01,0.005"}, "one-sided {alpha}", usual_typo=3, mention="dixon",
    )  # fmt: skip


def _normal(function: str) -> Auditable:
    return Auditable(
        f"normal-{function}", f"normal {function}", f"normal-cdf --function {function}", {"z": "0:4.09:0.01"},
        has_one_meaning=True, least_places=3, steps=(1, 5, 10, -1, -5, -10), straight_until=50,
    )  # fmt: skip


def _headed(name: str, title: str, command: str, setting: str = "", mention: str = "") -> Auditable:
    """Make an entry that the audit recognises by its headers only, and not by its values."""
    return Auditable(name, title, command, setting=setting, mention=mention)


# Of entries that fit a table equally well, the first is taken. So plain dixon follows r10, whose values it starts with.
AUDITABLES = Registry(
    "auditable quantity",
    Auditable("factors", "", f"factors -c {','.join(TABULATED)}", {"n": f"2:{_TO_100}"}, has_one_meaning=True),
    Auditable("factors-2-sigma", "", "factors --sigmas 2 -c A,A2,A3,B3,B4,B5,B6,D1,D2,D3,D4,E2",
              {"n": f"2:{_TO_50}"}, setting="2 sigma"),
    Auditable("d2star", "", "factors -c d2star -m 1", {"n": "2:30,35:50:5,100", "m": "1:30,35:50:5,100"},
              {"n": "2:10", "m": "1:20,25,30,40,50,100"}),
    Auditable("t", "t", "percentiles --statistic t --upper", {"df": f"1:{_TO_100},inf"},
              {"p": "0.4,0.3,0.25,0.2,0.15,0.1,0.05,0.025,0.02,0.01,0.005,0.0025,0.001,0.0005"}, "upper tail {p}"),
    Auditable("chi2", "chi2", "percentiles --statistic chi2 --upper", {"df": f"1:{_TO_100}"},
              {"p": "0.999,0.995,0.99,0.98,0.975,0.95,0.9,0.8,0.75,0.7,0.5,"
                    f"0.3,0.25,0.2,0.15,0.02,0.0025,0.002,0.0005,{_TAILS}"},
              "upper tail {p}", least_places=1),
    Auditable("f", "F", "percentiles --statistic f --upper",
              {"df": f"1:{_TO_50},inf", "df1": "1:30,35:50:5,60:100:10,120,200,500,1000,inf"},
              {"df1": f"11,13,14,16:19,25,50,100,{_NUMERATORS}", "df": _DENOMINATORS, "p": _TAILS}, "upper tail {p}"),
    Auditable("q", "q", "percentiles --df 1 --upper",
              {"df": "1:40,45,48,50:100:10,120,240,inf", "n": "2:20,22:40:2,50:100:10"},
              {"n": "2:20", "df": "1:20,24,30,40,60,120,inf", "p": "0.1,0.05,0.01"}, "upper tail {p}"),
    _tolerance("tolerance", "", "two-sided"),
    _tolerance("tolerance-one-sided", "--sides 1", "one-sided"),
    _tolerance("tolerance-wald-wolfowitz", "--method wald-wolfowitz", "two-sided Wald-Wolfowitz"),
    _grubbs("grubbs-one-sided", "--sides 1", f"{_TAILS},0.0005", "one-sided"),
    _grubbs("grubbs", "--sides 2", "0.2,0.1,0.05,0.02,0.01,0.002,0.001", "two-sided"),
    _grubbs("grubbs-bonferroni", "--sides 1 --method bonferroni", f"{_TAILS},0.0005", "one-sided Bonferroni"),
    *(_dixon(test.name) for test in TESTS if test.name.startswith("dixon:")),
    _dixon("dixon"),
    *map(_normal, ("cdf", "sf", "from-zero")),
    _headed("t-cumulative", "t", "percentiles --statistic t"),
    _headed("t-two-sided", "t", "percentiles --statistic t --upper --sides 2", "both tails {p}"),
    _headed("t-central", "t", "percentiles --statistic t --sides 2", "central {p}"),
    _headed("chi2-cumulative", "chi2", "percentiles --statistic chi2"),
    _headed("range-points", "range", "percentiles", mention="range"),
    _headed("range-upper-points", "range", "percentiles --upper", "upper tail {p}", mention="range"),
    _headed("dixon-two-sided", "dixon", "critical-values --test dixon", "two-sided {alpha}", mention="dixon"),
    *(_headed(name, name, f"critical-values --test {name}", mention=name.partition("-")[0])
      for name in ("cochran", "mandel-h", "mandel-k", "anom")),
    *(_headed(name, "", name, name)
      for name in "range-cdf oc runs-rules cusum ewma power order-stats estimators intervals".split()),
)  # fmt: skip
