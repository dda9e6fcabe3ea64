"""`oc --accept` and `oc --aql`: single sampling plans."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, partial

import numpy as np

from spcfactors.builders import common, proportions
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import percent, show
from spcfactors.inputs.domains import MAX_N, Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.progress import track
from spcfactors.numerics.charts.counts import Counts
from spcfactors.numerics.inference.sampling_plans import SamplingPlan, Source, smallest_plan, source
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)

_PLAN = "A plan samples $n$ units, and accepts the lot if at most $c$ of them are nonconforming."
_ACCEPT_HEADERS = ("acceptance number", "ac", "c")
# The default rates cover so many standard deviations of the count on each side, in at most so many steps.
_SPAN, _MOST_STEPS = 3.2, 60


def _plan_axes(n: Sequence[Level], accept: Sequence[Level]) -> tuple[Axis, Axis]:
    count = Axis("accept", "$c$", "Acceptance number", accept, domains.count, aliases=_ACCEPT_HEADERS)
    return common.size_axis(n, domains.sample_size_from_one), count


def _of_lot(lot: int | None) -> dict[str, Level]:
    return {} if lot is None else {"lot": lot}


def _model(lot: int | None) -> str:
    if lot is None:
        return "The model is binomial: the units come from a process, or from a lot far larger than the sample."
    return "The model is hypergeometric."


def _half_up(units: Fraction) -> int:
    return math.floor(units + Fraction(1, 2))


def _nonconforming(rate: Decimal, lot: int, rounding: Callable[[Fraction], int]) -> int:
    """Count a lot's nonconforming units. A typed fraction such as 22/120 gives 22 of 120, though it was rounded."""
    nearest = _half_up(units := Fraction(rate) * lot)
    return nearest if Context(prec=domains.QUOTIENT_FIGURES).divide(nearest, lot) == rate else rounding(units)


def _source(rate: Decimal, lot: int | None, rounding: Callable[[Fraction], int] = _half_up) -> Source:
    return source(Fraction(rate), lot, 0 if lot is None else _nonconforming(rate, lot, rounding))


def _in_units(what: str, rates: Sequence[Level], lot: int, rounding: Callable[[Fraction], int]) -> str:
    """Say how many nonconforming units each rate became."""
    pairs = [f"{percent(Decimal(rate))} is {_nonconforming(Decimal(rate), lot, rounding):,}" for rate in rates]
    return f"{what} of {notes.listed(pairs)} of the lot's {lot:,} units."


def _between(cells: Sequence[tuple[Counts, int, int | None]]) -> Quantity:
    """The probability in each row that a count is from one number to another."""

    def precise(row: int) -> Number:
        from spcfactors.numerics.charts.precise_counts import between

        return between(*cells[row])

    found = Approx.zeros(len(cells))
    for row, (counts, low, high) in enumerate(track(cells)):
        found[row] = replace(counts).between(low, high)  # a copy, so that its terms are not kept
    return Quantity(found, common.precisely(precise), 2e-4 * (1 + math.sqrt(max(cell[0].variance for cell in cells))))


def spanning_rates(n: Sequence[Level], accept: Sequence[Level], lot: int | None) -> list[Decimal]:
    """Choose round rates that span every plan's OC curve, from almost certain acceptance to rejection."""
    ends = []
    for size in {int(min(n)), int(max(n))} if n else ():
        for c in {min(int(count), size) for count in (min(accept), max(accept))}:
            spread = _SPAN * math.sqrt((c + 1) * (1 - c / (size + 1)))
            ends += [max(0, c - spread) / size, min(1, (c + 1.5 + spread) / size)]
    low, high = min(ends, default=0), max(ends, default=1)
    steps = (Decimal(digit).scaleb(power) for power in range(-9, 0) for digit in (1, 2, 5))
    step = next(step for step in steps if step * _MOST_STEPS >= high - low)
    rates = [k * step for k in range(math.floor(low / float(step)), math.ceil(high / float(step)) + 1) if k * step <= 1]
    if lot is None or not step * lot % 1:
        return rates
    # A lot has a whole number of nonconforming units, and other rates would give the curve steps.
    return [round(Decimal(bad) / lot, len(str(lot)) + 1) for bad in sorted({round(rate * lot) for rate in rates})]


def curve_blueprint(n: Sequence[Level], accept: Sequence[Level], rate: Sequence[Level], lot: int | None) -> Blueprint:
    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        proportions.limit_counts(rows, "accept")
        if lot is not None and (largest := int(rows.ints("n").max())) > lot:
            raise InputError(f"-n: a sample of {largest:,} is larger than the lot of {lot:,}")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.asarray(1e-4 + 1e-6 * np.sqrt(rows.ints("n") * rows.floats("rate")))

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        sources = [_source(level, lot) for level in rows.decimals("rate")]
        keys = zip(rows.codes["rate"].tolist(), rows.ints("n").tolist(), rows.ints("accept").tolist(), strict=True)
        return [_between([(sources[code](size), 0, c) for code, size, c in keys])]

    definition, rounded = f"{_PLAN}\n{_model(lot)}", []
    if lot is not None:
        definition += " The lot's nonconforming units are the rate times its size, rounded to nearest."
        if uneven := [level for level in rate if Fraction(level) * lot % 1]:
            rounded.append(f"Note: {_in_units('a rate', uneven, lot, _half_up)}")
    axes = (
        *_plan_axes(n, accept),
        Axis("rate", "Rate", "Fraction nonconforming", rate, domains.fraction, is_percent=True),
    )
    return Blueprint(
        Wording("Operating characteristic of a single sampling plan", definition, _of_lot(lot), rounded),
        axes,
        (Field("p_accept", "$P_a$", y_axis="Probability of acceptance", aliases=("probability of acceptance",)),),
        Computation(compute, partial(proportions.possible_rows, axes), validate, cost),
        Curves(("rate", "n", "accept"), "accept" if len(accept) > len(n) else "n", ("n", "accept")),
        WideLayout("accept", ("n",)),
    )


def rate_blueprint(n: Sequence[Level], accept: Sequence[Level], p_accept: Sequence[Level]) -> Blueprint:
    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        proportions.limit_counts(rows, "accept", spare=1)
        common.limit_tail(rows.decimals("p_accept"), "--p-accept")

    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        return proportions.SECONDS

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        levels = [Fraction(level) for level in rows.decimals("p_accept")]
        return [proportions.rates(rows.ints("n"), rows.ints("accept"), levels, rows.codes["p_accept"])]

    level = Axis("p_accept", "$P_a$", "Probability of acceptance", p_accept, domains.probability, option="--p-accept")
    axes = (*_plan_axes(n, accept), level)
    return Blueprint(
        Wording(
            "Rates that a single sampling plan accepts",
            f"{_PLAN} At this fraction nonconforming, it accepts with probability $P_a$.\n{_model(None)}",
        ),
        axes,
        (Field("rate", "Rate", y_axis="Fraction nonconforming", is_percent=True),),
        Computation(compute, partial(proportions.possible_rows, axes, spare=1), validate, cost),
        Curves(("n", "p_accept", "accept"), "accept"),
        WideLayout("p_accept"),
    )


def design_blueprint(
    aql: Sequence[Level], rql: Sequence[Level], alpha: Decimal, beta: Decimal, lot: int | None
) -> Blueprint:
    common.limit_tail([alpha], "--alpha")
    common.limit_tail([beta], "--beta")

    @cache
    def solved(good_rate: Decimal, bad_rate: Decimal) -> tuple[SamplingPlan, Source, Source]:
        # The worst lot that is good, and the best that is bad.
        good, bad = _source(good_rate, lot, math.floor), _source(bad_rate, lot, math.ceil)
        where = f"an AQL of {show(good_rate)} and an RQL of {show(bad_rate)}"
        if not (found := smallest_plan(good, bad, Fraction(alpha), Fraction(beta), min(lot or MAX_N, MAX_N))):
            raise InputError(
                f"no plan of up to {MAX_N:,} units meets both risks for {where}. "
                "Increase the gap between --aql and --rql, or raise --alpha or --beta."
            )
        if found.n == lot:
            notes.add(f"Note: for {where}, the whole lot must be inspected.")
        return found, good, bad

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        for row in range(len(rows)):
            if (bad := rows.decimal("rql", row)) <= (good := rows.decimal("aql", row)):
                raise InputError(_not_above(bad, good))

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.asarray(0.004 / np.maximum(1 - rows.floats("aql") / rows.floats("rql"), 0.01))

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        found = [solved(rows.decimal("aql", row), rows.decimal("rql", row)) for row in track(range(len(rows)))]
        columns = {
            "n": Quantity(Approx.within([plan.n for plan, _, _ in found])),
            "accept": Quantity(Approx.within([plan.accept for plan, _, _ in found])),
            "alpha": _between([(good(plan.n), plan.accept + 1, None) for plan, good, _ in found]),
            "beta": _between([(bad(plan.n), 0, plan.accept) for plan, _, bad in found]),
        }
        return [columns[field.name] for field in fields]

    axes = (
        Axis("aql", "AQL", "Acceptable quality level", aql, domains.fraction, is_percent=True),
        Axis("rql", "RQL", "Rejectable quality level", rql, domains.fraction, aliases=("ltpd", "lq"), is_percent=True),
    )
    definition = (
        f"{_PLAN} This one has the smallest $n$, and then the smallest $c$, within both risks.\n"
        r"It rejects a lot at the AQL with probability $\alpha$, and accepts one at the RQL with probability $\beta$."
        f"\n{_model(lot)}"
    )
    in_units = []
    if lot is not None and aql and rql:
        in_units = [_in_units("An AQL", aql, lot, math.floor), _in_units("An RQL", rql, lot, math.ceil)]
        definition += " " + " ".join(in_units).replace("%", r"\%") + " The AQL is rounded down, and the RQL up."
    risks: dict[str, Level] = {"producer_risk": alpha, "consumer_risk": beta}
    rows = partial(common.rows_in_order, axes, lambda good, bad: good < bad, lambda good, bad: _not_above(bad, good))
    return Blueprint(
        Wording(
            "The smallest single sampling plans",
            definition,
            risks | _of_lot(lot),
            [f"Note: a{s[1:]}" for s in in_units],
        ),
        axes,
        (
            Field("n", "$n$", 0, y_axis="Sample size $n$", log_scale=True, fixed=True, aliases=("sample size",)),
            Field("accept", "$c$", 0, fixed=True, aliases=_ACCEPT_HEADERS),
            Field("alpha", r"$\alpha$"),
            Field("beta", r"$\beta$"),
        ),
        Computation(compute, rows, validate, cost),
        Curves(("rql", "aql"), "aql"),
    )


def _not_above(rql: Level, aql: Level) -> str:
    return f"--rql: the RQL must be above the AQL, and {show(rql)} is not above {show(aql)}"
