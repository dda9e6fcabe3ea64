"""The tables of `intervals`. Each answers one question, and is chosen by the options that are given."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue.intervals import SUBGROUP_ESTIMATORS, FromEstimate, FromPoint, Interval
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.commands import options
from spcfactors.commands.options import Numbers
from spcfactors.inputs import domains, lists
from spcfactors.messages.errors import InputError, blaming

if TYPE_CHECKING:
    from spcfactors.tabulating.blueprint import Blueprint


class IntervalOptions(NamedTuple):
    """The options of `intervals`. One that is None takes the table's own default."""

    of: Interval
    n: Numbers | None
    m: Numbers | None
    confidence: Numbers | None
    sides: int
    estimator: str | None
    estimate: Numbers | None
    at_least: Numbers | None
    failures: Numbers | None


def _estimates(asked: IntervalOptions) -> Numbers:
    """The values of --estimate, or none where the limits are multipliers."""
    if not isinstance(method := asked.of.method, FromEstimate):
        options.refuse_with(f"with --of {asked.of}", "estimate")
        return ()
    with blaming("--estimate"):
        return [method.domain(Decimal(level)) for level in asked.estimate or lists.parse(method.usual, method.domain)]


def _confidences(asked: IntervalOptions) -> Numbers:
    usual = "0.9,0.95,0.99" if isinstance(asked.of.method, FromPoint) else "0.95"
    return asked.confidence or lists.parse(usual, domains.probability)


def _one_sample(asked: IntervalOptions) -> "Blueprint":
    from spcfactors.builders.intervals import estimate_blueprint, point_blueprint

    of, method = asked.of, asked.of.method
    if asked.estimator and (not isinstance(method, FromPoint) or asked.estimator not in method.statistics):
        options.refuse_with(f"with --of {of}{', unless you add -m' * bool(of.within_subgroups)}", "estimator")
    n = asked.n or lists.parse("2:10,15:30:5,50,100", domains.sample_size)
    if 1 in n and of.within_subgroups:
        raise InputError("-n: a sample needs at least 2 observations, not 1; for individuals, give their number as -m")
    with blaming("-n"):
        domains.sample_size(Decimal(min(n)))
    estimates = _estimates(asked)
    if isinstance(method, FromPoint):
        statistic = method.statistics[asked.estimator or next(iter(method.statistics))]
        return point_blueprint(of, method, statistic, n, _confidences(asked), asked.sides)
    assert method
    return estimate_blueprint(of, method, n, estimates, _confidences(asked), asked.sides)


def _within_subgroups(asked: IntervalOptions) -> "Blueprint":
    from spcfactors.builders.intervals import subgroups_blueprint

    of = asked.of
    if of.twin:
        raise InputError(
            f"-m: {of} takes sigma from the standard deviation of all the observations, and so has no subgroups; "
            f"give the total number of observations as -n, or use --of {of.twin}"
        )
    if not of.within_subgroups:
        options.refuse_with(f"with --of {of}; it is for sigma, cp and cpk", "m")
    if asked.estimator == "mean-deviation":
        raise InputError(f"--estimator: with -m it must be one of {SUBGROUP_ESTIMATORS.forms}")
    estimator = SUBGROUP_ESTIMATORS[asked.estimator or "range"]
    n = options.sizes_from(estimator.least_n, asked.n or [5], f"--estimator {estimator}")
    return subgroups_blueprint(of, estimator, (asked.m or (), n), _estimates(asked), _confidences(asked), asked.sides)


def _size_to_show(asked: IntervalOptions) -> "Blueprint":
    from spcfactors.builders.sample_sizes import capability_blueprint

    if not isinstance(asked.of.method, FromEstimate) or not asked.of.method.estimate_tail:
        options.refuse_with(f"with --of {asked.of}; it is for cp and cpk", "at_least")
    options.refuse_with("with --at-least, which finds the n of one sample", "n", "m", "estimator")
    if asked.sides == 2:
        options.refuse_with("with --at-least, which is about one limit, unless it is 1", "sides")
    required = asked.at_least or ()
    usual = [max(required) + Decimal(step) for step in ("0.1", "0.15", "0.2", "0.3", "0.4", "0.5", "0.75", "1")]
    return capability_blueprint(asked.of, _estimates(asked) if asked.estimate else usual, required, _confidences(asked))


def _proportion(asked: IntervalOptions) -> "Blueprint":
    from spcfactors.builders.proportions import blueprint

    if asked.of.method:
        options.refuse_with(f"with --of {asked.of}; it is for --of proportion", "failures")
    options.refuse_with("with --of proportion", "m", "estimator", "estimate", "at_least")
    n = asked.n or [size for size in (10, 20, 30, 50, 100, 300, 1000) if size >= max(asked.failures or [0])]
    if not n:
        raise InputError("-n: give the number of units that were tested")
    return blueprint(asked.of, n, asked.failures or range(min(3, int(min(n))) + 1), _confidences(asked), asked.sides)


@dataclass(frozen=True, eq=False)
class IntervalTable(Entry):
    """One table of `intervals`. Its title is the question that it answers."""

    example: str
    # The option that chooses it.
    chosen_by: str | None
    blueprint: Callable[[IntervalOptions], "Blueprint"]


# The first that is chosen is the one printed.
TABLES = Registry(
    "table",
    IntervalTable("proportion", "Some of n units failed: how large may the true rate be?",
                  "--of proportion -n 52 --failures 0,2", "failures", _proportion),
    IntervalTable("size", "How many parts will show that Cpk is at least 1.33?",
                  "--of cpk --estimate 1.5,1.67 --at-least 1.33", "at_least", _size_to_show),
    IntervalTable("subgroups", "How low may a Cpk from subgroups, or from moving ranges, really be?",
                  "--of cpk --estimate 1.33 -m 25 -n 1,5 --sides 1", "m", _within_subgroups),
    IntervalTable("sample", "How far from the estimate of one sample may the truth be?",
                  "--of ppk --estimate 1.33 -n 30 --sides 1", None, _one_sample),
)  # fmt: skip
