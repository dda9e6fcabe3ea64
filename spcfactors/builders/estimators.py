"""`estimators`: unbiased estimators of sigma and of the mean, and their efficiency."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from spcfactors.builders import common
from spcfactors.builders.order_stats import checked_ranks, rank_axis
from spcfactors.catalogue.estimators import ESTIMATORS, MAX_COVARIANCE_N, ChosenEstimator, need_of, objection
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import INFINITY, Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.progress import track
from spcfactors.numerics.order_statistics import estimators
from spcfactors.numerics.order_statistics.estimators import Estimator
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints, groups
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Column,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
    limit_cells,
)
from spcfactors.tabulating.parts import in_parts


def _check(estimator: ChosenEstimator, n: Level) -> None:
    if text := objection(estimator, n):
        raise InputError(f"--estimator: {text}")
    if n != INFINITY and int(n) > (most := estimator.entry.most_n):
        raise InputError(f"--estimator: the limit of n for {estimator} is {most}, not {n:,}")


def _weights(estimator: ChosenEstimator, n: int) -> list[Fraction] | Approx:
    """An estimator's weights on the ordered sample, before its multiplier."""
    if estimator.entry.weights is None:
        raise InputError(f"--coefficients: {estimator} is not a linear function of the ordered sample")
    found: list[Fraction] | Approx = estimator.entry.weights(n, *estimator.parameters)
    return found


def _linear(estimator: ChosenEstimator, n: int) -> tuple[Approx, Estimator]:
    """An estimator's weights, with the multiplier and the variance that they give."""
    found = _weights(estimator, n)
    weights = found if isinstance(found, Approx) else Approx.each(found)
    certain = Approx.within(weights.value) if estimator.entry.is_best else weights
    return weights, estimators.linear(certain, for_sigma=not estimator.entry.of_the_mean)


def _kinds(rows: Rows) -> list[ChosenEstimator]:
    return [ESTIMATORS.read(str(level)) for level in rows.levels["estimator"]]


def _pairs(rows: Rows, needs_weights: bool) -> list[tuple[ChosenEstimator, int, Ints]]:
    """List each estimator and n with its rows, in order of n so that covariances are computed once."""
    kinds, count = _kinds(rows), len(rows.levels["estimator"])
    keys = rows.ints("n") * count + rows.codes["estimator"]
    wanted = np.flatnonzero(np.array([needs_weights or not kind.entry.closed_form for kind in kinds])[keys % count])
    pairs: list[tuple[ChosenEstimator, int, Ints]] = [
        (kinds[key % count], key // count, wanted[cells]) for key, cells in groups(keys[wanted])
    ]
    for kind, n, _ in pairs:
        _check(kind, n)
    return pairs


def _cost(rows: Rows, fields: Sequence[Field]) -> Floats:
    """The seconds for each row. The covariances of one n serve all the estimators."""
    seconds, finite = np.full(len(rows), 1e-6), np.flatnonzero(np.isfinite(rows.floats("n")))
    if finite.size:
        rows = rows.take(finite)
        is_needed = np.isin(sizes := rows.ints("n"), [n for _, n, _ in _pairs(rows, needs_weights=False)])
        seconds[finite] += 3e-4 * sizes * is_needed / rows.sharing("n")
    return seconds


def _compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
    sizes, codes, entries = rows.ints("n"), rows.codes["estimator"], [kind.entry for kind in _kinds(rows)]
    multiplier, variance, ranks = Approx.zeros(len(rows)), Approx.zeros(len(rows)), [""] * len(rows)
    for kind, n, cells in track(_pairs(rows, needs_weights=False)):
        multiplier[cells], variance[cells] = _linear(kind, n)[1]
        if kind.entry.quasi_ranges:
            for cell in cells:
                ranks[cell] = " ".join(map(str, kind.entry.quasi_ranges(n)))
    for code, entry in enumerate(entries):
        if entry.closed_form and (here := codes == code).any():
            multiplier[here], variance[here] = entry.closed_form(sizes[here])
    of_the_mean = np.array([entry.of_the_mean for entry in entries])[codes]
    best = (1 / Approx.within(sizes)).where(of_the_mean, estimators.sd(sizes).variance)

    def of_the_sample_mean(row: int) -> Fraction | None:
        is_mean = rows.at("estimator", row) in ("trimmed:0", "winsorized:0")
        return Fraction(1, int(sizes[row])) if is_mean or (of_the_mean[row] and sizes[row] == 2) else None

    columns: dict[str, Column] = {
        "multiplier": Quantity(multiplier),
        "variance": Quantity(variance, exact=of_the_sample_mean),
        "efficiency": Quantity(best / variance),
        "efficiency_percent": Quantity(100 * best / variance),
        "quasi_ranges": ranks,
    }
    return [columns[field.name] for field in fields]


def _compute_coefficients(rows: Rows, fields: Sequence[Field]) -> list[Column]:
    ranks, found = checked_ranks(rows, "i"), Approx.zeros(len(rows))
    for kind, n, cells in track(_pairs(rows, needs_weights=True)):
        weights, achieved = _linear(kind, n)
        found[cells] = (weights * achieved.multiplier)[ranks[cells]]

    def exact(row: int) -> Fraction | None:
        kind = ESTIMATORS.read(str(rows.at("estimator", row)))
        weights = _weights(kind, int(rows.at("n", row))) if kind.entry.of_the_mean else None
        return weights[int(ranks[row])] if isinstance(weights, list) else None

    return [Quantity(found, exact=exact)]


def _in_a_large_sample(rows: Rows, fields: Sequence[Field]) -> list[Column]:
    """Compute the rows at n = inf. Mead's coefficients are then those of his K group means."""
    kinds, values = _kinds(rows), Approx.zeros(len(rows))
    for code, cells in groups(rows.codes["estimator"]):
        _check(kind := kinds[code], INFINITY)
        assert kind.entry.large_sample and kind.entry.weights
        if "i" not in rows.codes:
            values[cells] = kind.entry.large_sample(*kind.parameters)
        elif (ranks := rows.ints("i")[cells]).max() > (count := int(kind.parameters[0])):
            raise InputError(f"i must be at most {count} for {kind}, not {ranks.max()}")
        else:
            values[cells] = estimators.mead_weights(count, count)[ranks - 1]
    columns: dict[str, Column] = {
        "multiplier": Quantity(Approx.within(np.ones(len(rows)))),
        "variance": Quantity(Approx.zeros(len(rows))),
        "efficiency": Quantity(values),
        "efficiency_percent": Quantity(100 * values),
        "coefficient": Quantity(values),
        "quasi_ranges": [""] * len(rows),
    }
    return [columns[field.name] for field in fields]


def _at_any_size(
    at_finite: Callable[[Rows, Sequence[Field]], list[Column]], rows: Rows, fields: Sequence[Field]
) -> list[Column]:
    if INFINITY not in rows.levels["n"]:
        return at_finite(rows, fields)
    kinds = np.isinf(rows.floats("n")).astype(np.int64)
    return in_parts(rows, kinds, lambda is_large, its: (_in_a_large_sample if is_large else at_finite)(its, fields))


def _rows(n: Sequence[Level], kinds: Sequence[ChosenEstimator], coefficients: bool) -> Rows:
    """A row for each n and estimator, and with `coefficients` for each rank.

    An estimator is left out of the sizes for which it does not exist, unless that is all of them.
    """
    limit_cells(len(n) * len(kinds) * 3)
    exists = np.array([[not objection(kind, size) for kind in kinds] for size in n])
    for column in np.flatnonzero(~exists.any(0)).tolist():
        _check(kinds[column], n[0])
    for kind, fits in zip(kinds, exists.T, strict=True):
        if missing := [size for size, fit in zip(n, fits, strict=True) if not fit]:
            need = need_of(kind, missing[0])
            notes.add(f"Note: {kind} needs {need}, so it is left out for n = {notes.listed([*map(show, missing)])}.")
    kept = np.asarray(exists.any(1))
    n, exists = [size for size, keep in zip(n, kept, strict=True) if keep], exists[kept]
    codes = dict(zip(("n", "estimator"), np.nonzero(exists), strict=True))
    levels: dict[str, Sequence[Level]] = {"n": n, "estimator": list(map(str, kinds))}
    if coefficients:
        if (largest := max((int(size) for size in n if size != INFINITY), default=0)) > MAX_COVARIANCE_N:
            raise InputError(f"-n: the limit for coefficients is {MAX_COVARIANCE_N}, not {largest:,}")
        pairs = zip(codes["n"].tolist(), codes["estimator"].tolist(), strict=True)
        sizes = np.array([int(kinds[k].parameters[0] if n[row] == INFINITY else n[row]) for row, k in pairs])
        codes = {name: np.repeat(column, sizes) for name, column in codes.items()}
        codes["i"], levels["i"] = np.concatenate([np.arange(size) for size in sizes]), range(1, sizes.max() + 1)
    return Rows(levels, codes)


def _read_name(text: str) -> str:
    # Under the header "trim", as in JKB Table 13.3, a bare number is a trimmed mean.
    return ESTIMATORS.read_shown(f"trimmed:{text}" if text.isdigit() else text)


def _as_a_sum(ranks: str) -> str:
    """Write the ranks of some quasi-ranges in TeX, as the sum that JKB Table 13.8 prints."""
    return "$" + " + ".join("W" if rank == "1" else f"W_{{({rank})}}" for rank in ranks.split()) + "$"


def _as_ranks(text: str) -> str:
    return " ".join(re.sub(r"\D", "", term) or "1" for term in text.split("+")) if "W" in text else text


def _fields(kinds: Sequence[ChosenEstimator]) -> tuple[list[Field], Field]:
    """Return the usual fields, and the efficiency in percent, which is shown only on request."""
    against = {False: r"the unbiased standard deviation", True: "the sample mean"}
    baselines = " or ".join(dict.fromkeys(against[kind.entry.of_the_mean] for kind in kinds))
    legends = {
        "multiplier": "The multiplier times the statistic is unbiased.",
        "variance": r"The variance of that estimate is in units of $\sigma^2$.",
        "efficiency": f"The efficiency is relative to {baselines}.",
    }
    fields = [Field(name, name.title(), y_axis=name.title(), legend=legend) for name, legend in legends.items()]
    if any(kind.entry.quasi_ranges for kind in kinds):
        legend = "$W$ is the range, and $W_{(j)}$ the $j$th largest observation minus the $j$th smallest."
        fields.append(
            Field("quasi_ranges", "Quasi-ranges", words=True, typeset=_as_a_sum, read_typeset=_as_ranks, legend=legend)
        )
    title = r"Efficiency (\%)"
    return fields, Field("efficiency_percent", title, 1, y_axis="Efficiency, percent", legend=legends["efficiency"])


def blueprint(n: Sequence[Level], kinds: Sequence[ChosenEstimator], coefficients: bool) -> Blueprint:
    named = Axis(
        "estimator",
        "Estimator",
        "Estimator",
        list(map(str, kinds)),
        read_name=_read_name,
        aliases=("trim",),
        name_title=ESTIMATORS.title_of,
    )
    axes = (common.size_axis(n, domains.sample_size_or_infinity), named)
    if coefficients:
        return Blueprint(
            Wording(
                "Coefficients of linear unbiased estimators",
                "The estimate is the sum of each coefficient times the $i$th smallest of $n$ normal observations."
                + "\nAt an infinite $n$, it multiplies the mean of the $i$th of Mead's equal groups." * (INFINITY in n),
            ),
            (*axes, rank_axis("i")),
            (Field("coefficient", "Coefficient", y_axis="Coefficient"),),
            Computation(partial(_at_any_size, _compute_coefficients), ragged=lambda: _rows(n, kinds, coefficients)),
            Curves(x_axes=("i",), series="estimator"),
            WideLayout(across="estimator", panels=("n",)),
        )
    fields, in_percent = _fields(kinds)
    return Blueprint(
        Wording("Unbiased estimators for a normal population", ""),
        axes,
        tuple(fields),
        Computation(partial(_at_any_size, _compute), ragged=lambda: _rows(n, kinds, coefficients), cost=_cost),
        Curves(x_axes=("n",), series="estimator"),
        WideLayout(across="estimator"),
        optional=(in_percent,),
    )
