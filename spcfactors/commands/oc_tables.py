"""The tables of `oc`. Each answers one question, and is chosen by the options that are given."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

import click

from spcfactors.catalogue.count_charts import COUNT_CHARTS, CountChart
from spcfactors.catalogue.parents import NORMAL, ChosenParent
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.commands import options
from spcfactors.commands.options import Numbers
from spcfactors.inputs import domains, lists
from spcfactors.inputs.decimals import percent
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming

if TYPE_CHECKING:
    from spcfactors.tabulating.blueprint import Blueprint


# Standards list AQLs from 0.1 to 10 and mean percent, while an AQL of a tenth is rare.
_LIKELY_PERCENT = Decimal("0.1")


class OcOptions(NamedTuple):
    """The options of `oc`. A list that is None takes the table's own default."""

    m: Numbers | None
    n: Numbers | None
    theta: Numbers | None
    sigmas: Decimal
    alpha: Decimal | None
    bounds: bool
    shift: Numbers | None
    power: Numbers | None
    spread: bool
    arl0: Numbers | None
    confidence: Numbers | None
    ratio: Numbers | None
    chart: str | None
    rate: Numbers | None
    accept: Numbers | None
    p_accept: Numbers | None
    aql: Numbers | None
    rql: Numbers | None
    beta: Decimal | None
    lot: int | None
    parent: ChosenParent


def _given_or(given: Numbers | None, default: str) -> Numbers:
    """The list that was given, or else the default."""
    return (
        lists.parse(default, lambda value: int(value) if value.as_tuple().exponent == 0 else value)
        if given is None
        else given
    )


def _sizes_with_a_range(asked: OcOptions, default: str) -> Numbers:
    return options.sizes_from(2, _given_or(asked.n, default), "a chart that uses ranges or standard deviations")


def _subgroups(asked: OcOptions) -> Numbers:
    return _given_or(asked.m, "12,15,20,25,50,100" if asked.n == [1] else "10,20,25,50,100")


def _king(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.oc import blueprint

    theta = asked.theta or lists.parse("0:3:0.25" if asked.alpha is None else "0", domains.theta)
    return blueprint(
        _given_or(asked.m, "5,25"), _sizes_with_a_range(asked, "2,5,10"), theta, asked.sigmas, asked.alpha, asked.bounds
    )


def _with_parent(blueprint: "Blueprint", asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.known_limits import for_parent

    return blueprint if asked.parent == NORMAL else for_parent(blueprint, asked.parent, asked.sigmas, asked.alpha)


def _known_mean(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.known_limits import shift_blueprint

    shift = asked.shift or (() if asked.parent == NORMAL else lists.parse("-2:2:0.25", domains.deviate))
    return _with_parent(shift_blueprint(_given_or(asked.n, "2,5,10"), shift, asked.sigmas, asked.alpha), asked)


def _known_spread(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.known_limits import ratio_blueprint

    ratio = asked.ratio or lists.parse("1:4:0.25", domains.ratio)
    chart = "s" if asked.chart == "s" else "r"
    if chart == "s" and asked.parent != NORMAL:
        raise InputError(
            "--parent: the distribution of the standard deviation is computed for normal "
            "observations only; use --chart r"
        )
    return _with_parent(
        ratio_blueprint(chart, _sizes_with_a_range(asked, "2,5,10"), ratio, asked.sigmas, asked.alpha), asked
    )


def _estimated(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.estimated_limits import run_length_blueprint

    return run_length_blueprint(
        _subgroups(asked), _given_or(asked.n, "5"), _given_or(asked.shift, "0"), asked.sigmas, asked.spread
    )


def _individuals(asked: OcOptions) -> "Blueprint":
    return _estimated(asked._replace(spread=True))


def _size_for_power(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.sample_sizes import chart_blueprint

    return chart_blueprint(_given_or(asked.shift, "0.5,1,1.5,2,3"), asked.power or (), asked.sigmas, asked.alpha)


def _guarded(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.estimated_limits import guarded_blueprint

    return guarded_blueprint(
        _subgroups(asked), _given_or(asked.n, "5"), _given_or(asked.arl0, "370"), _given_or(asked.confidence, "0.9")
    )


def _counts(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.count_charts import blueprint

    assert asked.chart
    chart = COUNT_CHARTS[asked.chart]
    n = _given_or(asked.n, chart.sizes or "1")
    return blueprint(chart, n, _given_or(asked.rate, chart.rates), asked.ratio, asked.sigmas, asked.alpha)


def _sampling_plans(asked: OcOptions) -> tuple[Numbers, Numbers]:
    """Return the sample sizes and the acceptance numbers. If only one is given, the other gets suitable defaults."""
    accept = asked.accept or [count for count in range(4) if count < max(asked.n or [4])]
    usual = [size for size in (20, 50, 125) if max(accept) < size <= (asked.lot or size)]
    if not (n := asked.n or usual):
        raise InputError("-n: give the plan's sample size")
    typed = options.typed(click.get_current_context(), "n") or ""
    if asked.accept and len(accept) == 2 and re.fullmatch(r"\s*\d+\s*,\s*\d+\s*", typed):
        notes.add(
            "Note: each sample size with each acceptance number is a single plan of its own. "
            "Double sampling plans are not supported."
        )
    return n, accept


def _plan_curve(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.sampling_plans import curve_blueprint, spanning_rates

    n, accept = _sampling_plans(asked)
    with blaming("--rate"):
        rates = [domains.fraction(Decimal(level)) for level in asked.rate or spanning_rates(n, accept, asked.lot)]
    return curve_blueprint(n, accept, rates, asked.lot)


def _plan_rate(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.sampling_plans import rate_blueprint

    return rate_blueprint(*_sampling_plans(asked), asked.p_accept or ())


def _smallest_plan(asked: OcOptions) -> "Blueprint":
    from spcfactors.builders.sampling_plans import design_blueprint

    if asked.aql is None or asked.rql is None:
        raise InputError("a plan needs both an AQL and an RQL, as in `oc --aql 1.5% --rql 10%`")
    for name in ("aql", "rql"):
        typed = re.split("[,:]", options.typed(click.get_current_context(), name) or "")
        large = [text for text in typed if re.fullmatch(r"\s*[\d.]+\s*", text) and Decimal(text) >= _LIKELY_PERCENT]
        if large and (name == "aql" or Decimal(large[0]) == 1):
            notes.add(
                f"Note: --{name} {large[0]} is a fraction, and means {percent(Decimal(large[0]))}. "
                f"Standards give percentages: for {large[0]} percent, write {large[0]}%."
            )
    return design_blueprint(
        asked.aql, asked.rql, asked.alpha or Decimal("0.05"), asked.beta or Decimal("0.10"), asked.lot
    )


@dataclass(frozen=True, eq=False)
class OcTable(Entry):
    """One table of `oc`, with the question that it answers and the options that it takes."""

    question: str
    example: str
    # Any one of these groups of options chooses it. So do the value of --chart, and -n 1.
    chosen_by: Sequence[str]
    takes: str
    blueprint: Callable[[OcOptions], "Blueprint"]


def _of_counts(chart: CountChart) -> OcTable:
    sizes = "-n 50 " * bool(chart.sizes)
    example = f"--chart {chart.name} {sizes}--rate {chart.rates.rpartition(',')[2]}"
    question = "What are the limits of a p, np, c or u chart, and how often does it signal?"
    takes = f"chart rate ratio sigmas alpha{' n' * bool(chart.sizes)}"
    return OcTable(chart.name, f"the {chart.name} chart", question, example, [f"chart={chart.name}"], takes, _counts)


# The first that is chosen is the one printed.
TABLES = Registry(
    "table",
    OcTable("design", "the smallest sampling plan",
            "Which sampling plan tells an AQL from an RQL (LTPD)?",
            "--aql 1.5% --rql 10%", ["aql", "rql", "beta"], "aql rql alpha beta lot", _smallest_plan),
    OcTable("accepted", "the rate that a sampling plan accepts",
            "What rate does a sampling plan accept 95% of the time, or 10%?",
            "-n 52 --accept 2 --p-accept 0.95,0.1", ["p_accept"], "n accept p_accept", _plan_rate),
    OcTable("blueprint", "the OC curve of a sampling plan",
            "What is the OC curve of my sampling plan?",
            "-n 52 --accept 2", ["accept", "lot"], "n accept rate lot", _plan_curve),
    *map(_of_counts, COUNT_CHARTS),
    OcTable("guarded", "limits that guard a run length",
            "How wide must limits from m subgroups be, to keep false alarms rare?",
            "-m 25 -n 5 --arl0 370 --confidence 0.9", ["arl0", "confidence"], "m n arl0 confidence", _guarded),
    OcTable("size", "the subgroup size that sees a shift",
            "How large must a subgroup be to see a shift at once?",
            "--shift 1,2 --power 0.9", ["power"], "shift power sigmas alpha", _size_for_power),
    OcTable("estimated", "run lengths with limits from m subgroups",
            "How many subgroups do I need before I trust the limits?",
            "-m 10,25,100 -n 5 --shift 0 --spread", ["m shift", "m spread"], "m n shift spread sigmas", _estimated),
    OcTable("mean", "the X-bar chart with known limits",
            "How soon does a chart with known limits detect a shift of the mean?",
            "--shift 0:3:0.5 -n 1,4,9", ["shift"], "n shift sigmas alpha parent", _known_mean),
    OcTable("spread", "the R and S charts with known limits",
            "How soon does an R or S chart detect a rise in sigma?",
            "--chart r --ratio 1:3:0.5 -n 5", ["ratio", "chart"], "n ratio chart sigmas alpha parent", _known_spread),
    OcTable("skewed", "a chart for skewed observations",
            "How soon does a chart detect a shift in skewed observations?",
            "--parent lognormal:0.5 --shift -1:1:0.5", ["parent"], "n shift sigmas alpha parent", _known_mean),
    OcTable("individuals", "the individuals chart",
            "How many observations should the limits of an individuals (XmR, I-MR) chart come from?",
            "--chart i -m 12,20,30", ["n=1"], "m n spread sigmas", _individuals),
    OcTable("king", "a chart that judges its own m subgroups",
            "Will the m subgroups that set the limits all lie within them?",
            "-m 25 -n 5 --theta 0:1:0.25 --bounds", [""], "m n theta bounds sigmas alpha", _king),
)  # fmt: skip


def _share_a_distribution(table: OcTable, other: OcTable) -> bool:
    """Whether two tables are both charts for binomial counts, or both for Poisson ones."""
    charts = {chart.name: chart.is_binomial for chart in COUNT_CHARTS}
    return table.name in charts and charts.get(other.name) == charts[table.name]


def chosen(asked: OcOptions, flags: Mapping[str, str]) -> OcTable:
    """The table that the options choose. `flags` has the name and the flag of each option that was given."""
    given = {*flags, f"chart={asked.chart}", "n=1" if asked.n == [1] else ""}
    table = next(table for table in TABLES if any(set(group.split()) <= given for group in table.chosen_by))
    if table.name == "accepted" and "lot" in flags:
        raise InputError(
            "--p-accept with --lot is not supported: a lot's curve moves in steps, so no rate has exactly that "
            "probability. Leave --p-accept out, and read the rate from the lot's OC curve"
        )
    if stray := next((name for name in flags if name not in table.takes.split()), None):
        takers = [other for other in TABLES if stray in other.takes.split()]
        if stray == "chart" and asked.chart in ("r", "s"):
            takers = [TABLES["spread"]]
        # The one that takes most of what was given, and then the one most like this.
        nearest = max(
            takers, key=lambda other: (len(flags.keys() & other.takes.split()), _share_a_distribution(table, other))
        )
        raise InputError(
            f"{flags[stray]} has no meaning for {table.title}; leave it out, or ask for {nearest.title}, "
            f"as in `oc {nearest.example}`"
        )
    return table


def others_in_a_file(asked: OcOptions) -> list["Blueprint"]:
    """The blueprints of the other tables that a file under --check may hold. Such a file states its own keys."""
    blueprints = [_known_mean(asked), _known_spread(asked), _guarded(asked._replace(arl0=(), confidence=()))]
    unstated = asked._replace(n=asked.n or [domains.MAX_N], aql=(), rql=())
    blueprints += (
        [_plan_curve(unstated), _plan_rate(unstated), _smallest_plan(unstated)] if options.given("check") else []
    )
    return blueprints if asked.alpha else [*blueprints, _estimated(asked._replace(shift=()))]
