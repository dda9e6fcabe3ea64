"""`runs-rules`, `cusum` and `ewma`: run lengths at given limits, and the limits for a given run length."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from spcfactors.builders import common
from spcfactors.catalogue import rules
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError, blaming
from spcfactors.messages.progress import track
from spcfactors.numerics.run_lengths.chain import Lengths
from spcfactors.numerics.run_lengths.cusum import Cusum
from spcfactors.numerics.run_lengths.ewma import Ewma
from spcfactors.numerics.run_lengths.runs_rules import Scheme
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Checking,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)

_SPREAD = (
    Field("sdrl", "SDRL", 2),
    Field("rl05", "5th percentile", 0, fixed=True),
    Field("rl50", "Median", 0, fixed=True, aliases=("mrl",)),
    Field("rl95", "95th percentile", 0, fixed=True),
)
# How many run lengths a limit takes to find.
_SEARCH_COST = 7


class Chart(Protocol):
    """What the engine of any chart must offer. Its limit is k, h or L."""

    def seconds(self, limit: float, /) -> float: ...
    def check(self, limit: float, /) -> None: ...
    def lengths(self, limit: float, shift: float, spread: bool, /) -> Lengths: ...
    def limit_for(self, target: Decimal, /) -> Approx: ...


class RunLengthOptions(NamedTuple):
    """The options that the three commands share. With `arl0`, `shift` is None unless it was given."""

    shift: Sequence[Level] | None
    n: Sequence[Level] | None
    arl0: Sequence[Level] | None
    spread: bool


class _ChartKind(NamedTuple):
    """The charts of one command, with the keys and the words of its tables."""

    name: str
    # The key that tells its charts apart, and the chart at each level.
    key: Axis
    chart: Callable[[Level], Chart]
    limit: Axis
    wording: Wording
    wide: WideLayout
    has_spread: bool = True
    # Whether the limit is one setting, and so not a key.
    one_limit: bool = False
    # How many run lengths a spread takes to compute.
    spread_cost: float = 8


def _computation(family: _ChartKind, options: RunLengthOptions) -> Computation:
    chart_of = cache(family.chart)
    solved = cache(lambda level, target: chart_of(level).limit_for(target))

    def given_limit(rows: Rows, row: int) -> Decimal:
        return Decimal(family.limit.levels[0]) if family.one_limit else rows.decimal(family.limit.name, row)

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        if options.arl0 is None:
            keys = [name for name in (family.key.name, family.limit.name) if name in rows.codes]
            for row in rows.grouped(keys)[0].tolist():
                chart_of(rows.at(family.key.name, row)).check(float(given_limit(rows, row)))

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        keys = [name for name in (family.key.name, family.limit.name, "arl0") if name in rows.codes]
        first, group = rows.grouped(keys)
        each = np.zeros(first.size)
        for k, row in enumerate(first.tolist()):
            chart = chart_of(rows.at(family.key.name, row))
            limit = 3.0 if options.arl0 is not None else float(given_limit(rows, row))
            each[k] = chart.seconds(limit)
        times = family.spread_cost if set(fields) & set(_SPREAD) else 1
        return each[group] * (times + (0 if options.arl0 is None else _SEARCH_COST / rows.sharing(*keys)))

    def cells(rows: Rows, row: int, spread: bool) -> dict[str, Approx]:
        level = rows.at(family.key.name, row)
        limit = Approx.of(given_limit(rows, row)) if options.arl0 is None else solved(level, rows.decimal("arl0", row))
        if "shift" not in rows.codes:
            return {family.limit.name: limit}
        shift = float(rows.at("shift", row)) * math.sqrt(int(rows.at("n", row)) if "n" in rows.codes else 1)
        found = chart_of(level).lengths(float(limit.value), shift, spread)
        if spread and options.arl0 is not None:  # a percentile may step up within the limit's own error
            low, high = (
                chart_of(level).lengths(float(x), shift, True)
                for x in (limit.value - limit.error, limit.value + limit.error)
            )
            doubts = (np.abs(b.value - a.value) for a, b in zip(low.spread, high.spread, strict=True))
            found = found._replace(spread=tuple(map(Approx.widened, found.spread, doubts)))
        # A run length is no steeper in its limit than a normal tail of the same size.
        moved = (3 + 3 * np.log(found.arl.value)) * limit.error / limit.value
        values = {"arl": found.arl.widened(moved * found.arl.value), family.limit.name: limit}
        for field, value in zip(_SPREAD, found.spread, strict=False):
            values[field.name] = value if field.fixed else value.widened(moved * value.value)
        return values

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        columns = {field.name: Approx.zeros(len(rows)) for field in fields}
        spread = bool(set(fields) & set(_SPREAD))
        for row in track(range(len(rows))):
            found = cells(rows, row, spread)
            for name, column in columns.items():
                column[row] = found[name]

        def by_design(row: int) -> Fraction | None:
            return Fraction(rows.decimal("arl0", row)) if "arl0" in rows.codes and not rows.at("shift", row) else None

        return [Quantity(column, exact=by_design if name == "arl" else None) for name, column in columns.items()]

    return Computation(compute, validate=validate, cost=cost)


def _blueprint(family: _ChartKind, options: RunLengthOptions) -> Blueprint:
    limit, spread = family.limit, _SPREAD if family.has_spread else ()
    changes = [] if options.n is None else [common.size_axis(options.n, domains.sample_size_from_one)]
    if options.shift is not None:
        changes.append(common.shift_axis(options.shift))
    lengths = (common.ARL, *spread) if options.spread else (common.ARL,)
    sentences = [family.wording.definition]
    if options.shift is not None:
        unit = "single observations" if options.n is None else "means of $n$"
        sentences.append(rf"The points are {unit}, and the process mean has moved by $\delta\,\sigma$.")
    if options.spread:
        sentences.append("SDRL is the standard deviation of the run length.")
    wording = family.wording._replace(caption=f"Average run lengths of {family.name}", definition=" ".join(sentences))
    checking = Checking(also=() if options.spread or options.shift is None else spread)
    if options.arl0 is None:
        axes = (family.key, *changes) if family.one_limit else (family.key, limit, *changes)
        curves = Curves(("shift", limit.name, "n"), family.wide.across)
        return Blueprint(wording, axes, lengths, _computation(family, options), curves, family.wide, checking)

    target = common.arl0_axis(options.arl0)
    parameters = {name: value for name, value in wording.parameters.items() if name != "sigmas"}
    wording = wording._replace(
        caption=f"Limits of {family.name}, for a given run length in control", parameters=parameters
    )
    if options.shift is None:
        found = Field(limit.name, limit.tex, y_axis=f"{limit.title} {limit.tex}")
        curves = (
            Curves(("arl0",), family.key.name) if family.key.read_name else Curves((family.key.name, "arl0"), "arl0")
        )
        return Blueprint(
            wording, (family.key, target), (found,), _computation(family, options), curves, WideLayout("arl0")
        )
    return Blueprint(
        wording._replace(caption=f"Designs and average run lengths of {family.name}"),
        (family.key, target, *changes),
        (Field(limit.name, limit.tex, spread=False), *lengths),
        _computation(family, options),
        Curves(("shift", "n"), family.key.name),
        WideLayout("shift", ("arl0",)),
        checking,
    )


def _blueprints(family: _ChartKind, options: RunLengthOptions) -> list[Blueprint]:
    """The blueprint that was asked for, and then the others that a file under --check may hold."""
    if options.spread and not family.has_spread:
        raise InputError("--spread: only the mean run length of a two-sided CUSUM is known exactly; give --sides 1")
    others = [options._replace(n=()), options._replace(arl0=(), shift=None, n=None), options._replace(arl0=())]
    return [_blueprint(family, other) for other in (options, *others)]


def _scheme(name: Level) -> Scheme:
    """The engine for a scheme: the simplest that can follow all its tests."""
    every = rules.tests_of(str(name))
    tests = [test for test in every if isinstance(test, rules.Test)]
    widths = [None if t.width is None else float(t.width) for t in every if isinstance(t, rules.MovingRange)]
    with blaming(f"--rules {name}"):
        counted = (test.kind.counts(test.least, test.window, float(test.zone)) for test in tests if test.kind.counts)
        counts = [count for its in counted for count in its]
        moves = [test.kind.moves(test.least) for test in tests if test.kind.moves]
        if widths:
            from spcfactors.numerics.run_lengths.moving_ranges import SchemeWithMovingRange

            return SchemeWithMovingRange(str(name), counts, moves, widths)
        if moves:
            from spcfactors.numerics.run_lengths.trends import SchemeWithMoves

            return SchemeWithMoves(str(name), counts, moves)
        return Scheme(str(name), counts)


def runs_rules_blueprints(schemes: Sequence[str], k: Decimal, options: RunLengthOptions) -> list[Blueprint]:
    key = Axis(
        "rules", "Tests", "Tests", schemes, read_name=rules.read_shown, name_title=rules.title_of, aliases=("scheme",)
    )
    tests = [test for scheme in schemes for test in rules.tests_of(scheme)]
    definition = "A point beyond the limits always signals."
    if zones := [test.meaning for test in tests if isinstance(test, rules.Test) and not test.kind.is_of_moves]:
        definition += rf" So do, with limits at $3\,\sigma$: {'; '.join(dict.fromkeys(zones))}."
        definition += " Other limits $k$ scale every zone."
    has_moves = any(isinstance(test, rules.Test) and test.kind.is_of_moves for test in tests)
    if has_moves:
        definition += " A trend is a row of points that all rise or all fall; alternating points do so in turn."
    if any(isinstance(test, rules.MovingRange) for test in tests):
        has_moves = True
        definition += (
            r" MR signals when two points in a row differ by more than $(d_2 + k\,d_3)\,\sigma$, with the factors "
            r"of $n = 2$, or by more than the stated number of sigmas."
        )
        if options.n is not None:
            definition += " Those sigmas are standard deviations of one point, and not of one observation."
    family = _ChartKind(
        f"the X-bar chart with {'runs rules' if has_moves else 'zone tests'}",
        key,
        _scheme,
        Axis("k", "$k$", "Multiple of sigma", [k], domains.sigmas),
        Wording("", definition, {"sigmas": k}),
        WideLayout("rules", ("n",)),
        one_limit=True,
        spread_cost=1 if has_moves else 4,
    )
    return _blueprints(family, options)


def cusum_blueprints(
    k: Sequence[Level], h: Sequence[Level], sides: int, head_start: Decimal, options: RunLengthOptions
) -> list[Blueprint]:
    definition = (
        "Each sum gains the point's excess over $k$, and signals above $h$; both are in standard deviations of a point."
    )
    family = _ChartKind(
        "the CUSUM",
        Axis("k", "$k$", "Reference value", k, domains.reference, aliases=("reference", "reference value")),
        lambda level: Cusum(float(level), sides, float(head_start)),
        Axis(
            "h", "$h$", "Decision interval", h, domains.interval, aliases=("interval", "decision interval"), option="-H"
        ),
        Wording("", definition, {"sides": sides, "head_start": head_start}),
        WideLayout("h", ("k", "n")),
        has_spread=sides == 1,
    )
    return _blueprints(family, options)


def ewma_blueprints(
    weights: Sequence[Level], k: Sequence[Level], limits: str, start: str, options: RunLengthOptions
) -> list[Blueprint]:
    definition = (
        r"The newest point has weight $\lambda$, "
        r"and the limits are at $L$ times the standard deviation of the average."
    )
    family = _ChartKind(
        "the EWMA",
        Axis("lambda", r"$\lambda$", "Weight", weights, domains.smoothing, aliases=("weight",)),
        lambda level: Ewma(float(level), limits == "varying", start),
        Axis("L", "$L$", "Multiple of sigma", k, domains.ewma_sigmas, aliases=("k",), option="-k"),
        Wording("", definition, {"limits": limits, "start": start}),
        WideLayout("lambda", ("L", "n")),
    )
    return _blueprints(family, options)
