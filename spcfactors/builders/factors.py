"""`factors`: control-chart constants."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from spcfactors.builders import common, factor_legend, range_variant
from spcfactors.catalogue.factors import (
    AMBIGUOUS,
    FACTORS,
    HEADINGS,
    SETS,
    USUAL_ALPHA,
    Cost,
    Factor,
    Trait,
    limit_size,
    select,
)
from spcfactors.catalogue.parents import NORMAL, ChosenParent, distribution_of
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError, blaming
from spcfactors.numerics.charts.limits import Limits, RoundedLimits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import (
    Blueprint,
    Checking,
    Computation,
    Curves,
    Field,
    Label,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)
from spcfactors.tabulating.sheet import Heading, Sheet
from spcfactors.tabulating.shortcut import Reason, Smooth


def _objection(factor: Factor, has_m: bool, parent: ChosenParent, alpha: Decimal | None) -> str | None:
    """Return the reason why a factor does not apply with these options, or None if it does."""
    if Trait.NEEDS_M in factor.traits and not has_m:
        return "needs the number of subgroups: add -m, for example -m 1:15"
    if Trait.FROM_ZERO in factor.traits:
        if parent != NORMAL and not distribution_of(parent).symmetric:
            return None
        return (
            f"is a multiple of the mean, so it needs measurements that start at zero, which the {parent} parent does "
            "not describe; give --parent half-normal, rayleigh, exponential, gamma:SHAPE, weibull:SHAPE or "
            "lognormal:SIGMA"
        )
    if parent == NORMAL:
        return None
    if Trait.ANY_PARENT not in factor.traits:
        return f"is defined for a normal parent only, not for --parent {parent}"
    if alpha is not None and Trait.OF_MEANS in factor.traits:
        return f"is a normal quantile with --alpha, so it needs a normal parent, not --parent {parent}"
    if not range_variant.has_moment(parent, factor.moment):
        return f"needs moment {factor.moment} of the range, which does not exist for --parent {parent}"
    return None


def _chosen(
    columns: Sequence[str], has_m: bool, parent: ChosenParent, alpha: Decimal | None
) -> tuple[list[Factor], list[str]]:
    """Return the columns that apply, and notes that say why other members of the chosen sets were left out."""
    with blaming("--columns"):
        wanted = select(columns)
    objections = {f.name: text for f in wanted if (text := _objection(f, has_m, parent, alpha))}
    chosen = [factor for factor in wanted if factor.name not in objections]
    if refused := [name for name in objections if name in columns or name in SETS["skewed"] or not chosen]:
        raise InputError(f"{refused[0]} {objections[refused[0]]}")
    if has_m and not any(Trait.NEEDS_M in factor.traits for factor in chosen):
        names = [name for name, factor in FACTORS.items() if Trait.NEEDS_M in factor.traits]
        raise InputError(f"-m: none of these columns depends on it; leave it out, or add one of {', '.join(names)}")
    by_reason: dict[str, list[str]] = {}
    for name, reason in objections.items():
        by_reason.setdefault(reason, []).append(name)
    return chosen, [f"Note: left out {', '.join(names)}: each {reason}." for reason, names in by_reason.items()]


def _cautions(chosen: Sequence[Factor], parent: ChosenParent) -> list[str]:
    """Return a note for each kind of column that gives a poor chart for a skewed parent."""
    if parent == NORMAL or distribution_of(parent).symmetric:
        return []
    cautions = []
    if names := [factor.name for factor in chosen if Trait.OF_MEANS in factor.traits]:
        cautions.append(
            f"Note: the limits from {' and '.join(names)} are symmetric, and skewed data cross one far more often than "
            "the other. `-c skewed` gives limits that work, and `-c usual-limits` the real false-alarm rates."
        )
    if FACTORS["E2_below"] in chosen:
        cautions.append(f"Note: {factor_legend.AGAINST_E2_BELOW}")
    return cautions


def _field(factor: Factor, is_classic: bool = False) -> Field:
    chart, use = HEADINGS.get(factor.name, ("", ""))
    quantity = "False-alarm probability" if Trait.OF_USUAL_LIMITS in factor.traits else "Factor"
    return Field(
        factor.name,
        factor.tex,
        factor.digits,
        spanner=use,
        over_spanner=chart,
        y_axis=chart if is_classic else factor.tex if Trait.NEEDS_M in factor.traits else quantity,
        spread=Trait.NEEDS_M in factor.traits,
        clamped=Trait.LOWER in factor.traits,
        blank_is_zero=Trait.LOWER in factor.traits,
        aliases=factor.aliases,
    )


class _Formulas(NamedTuple):
    """Evaluates the factors' formulas under one table's settings."""

    sigmas: Decimal
    alpha: Decimal | None
    parent: ChosenParent
    has_m: bool
    study_variation: Decimal | None

    def _value(self, factor: Factor, limits: Limits) -> Number:
        found = factor.formula(limits)
        return found * self.study_variation if self.study_variation and Trait.STUDY in factor.traits else found

    @lru_cache(maxsize=1024)  # noqa: B019
    def _of_one_size(self, size: int) -> FastStatistics:
        return range_variant.statistics(self.parent, np.array([size]), 2)

    def validate(self, rows: Rows, fields: Sequence[Field]) -> None:
        with blaming("-n"):
            for field in fields:
                limit_size(FACTORS[field.name], int(rows.ints("n").max()))

    def cost(self, rows: Rows, fields: Sequence[Field]) -> Floats:
        factors = [FACTORS[field.name] for field in fields]
        seconds = max(factor.seconds for factor in factors)
        searches = any(factor.cost is Cost.QUANTILE for factor in factors) or self.alpha is not None
        if self.parent != NORMAL and any(Trait.PARENT_FREE not in factor.traits for factor in factors):
            seconds += 2.5e-3 if searches else 4e-4
        elif searches and any(factor.moment != 1 and factor.cost is not Cost.CLOSED_FORM for factor in factors):
            seconds += 1e-4
        has_means = any(Trait.OF_PARENTS_MEAN in factor.traits for factor in factors)
        of_means = range_variant.seconds_for_means(self.parent, rows) if has_means else 0
        if any(Trait.ALPHA_ONLY | Trait.NEEDS_M in factor.traits for factor in factors):
            return np.asarray(seconds / rows.sharing("n", "m") + 0.03 / rows.sharing("n") + of_means)
        return np.asarray(seconds / rows.sharing("n") + of_means)

    def compute(self, rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        factors = [FACTORS[field.name] for field in fields]
        statistics = range_variant.statistics(self.parent, rows.ints("n"), max(factor.moment for factor in factors))
        fast = Limits(statistics, self.sigmas, self.alpha, rows.approx("m") if self.has_m else 1)

        def precise(factor: Factor, row: int) -> Number:
            subgroups = rows.decimal("m", row) if self.has_m else 1
            return self._value(
                factor, Limits(common.precise_statistics(rows.at("n", row)), self.sigmas, self.alpha, subgroups)
            )

        def quantity(factor: Factor) -> Quantity:
            found = Approx.of(self._value(factor, fast))
            approx = Approx(*(np.broadcast_to(array, len(rows)) for array in (found.value, found.error)))
            if factor.cost is None or (self.parent != NORMAL and Trait.PARENT_FREE not in factor.traits):
                return Quantity(approx)
            cost = Cost.QUANTILE if self.alpha is not None and Trait.LIMIT in factor.traits else factor.cost
            return Quantity(approx, common.precisely(partial(precise, factor)), cost.value, shared_by="n")

        return [quantity(factor) for factor in factors]

    def from_rounded(self, name: str, rows: Rows, row: int, printed: Callable[[str], Decimal | None]) -> list[float]:
        """Return the values that result from rounding every input first, or from rounding d2 alone.

        An input that the file lacks is rounded to its usual decimals.
        """
        true = Limits(
            self._of_one_size(rows.at("n", row)),
            self.sigmas,
            self.alpha,
            rows.decimal("m", row) if self.has_m else 1,
        )

        def as_printed(key: str) -> Decimal:
            return printed(key) or round(Decimal(Approx.of(getattr(true, key)).value.item()), FACTORS[key].digits)

        results = []
        for inputs in (("d2", "d3", "c4", "c2"), ("d2",)):
            limits = RoundedLimits(true, {key: as_printed(key) for key in inputs if key != name})
            results.append(Approx.of(self._value(FACTORS[name], limits)).value.item())
        return results


def blueprint(
    n: Sequence[Level],
    columns: Sequence[str] | None,
    m: Sequence[Level] | None,
    sigmas: Decimal,
    alpha: Decimal | None,
    parent: ChosenParent,
    study_variation: Decimal | None = None,
) -> Blueprint:
    chosen, left_out = _chosen(columns or ["classic" if m is None else "gauge"], m is not None, parent, alpha)
    left_out += _cautions(chosen, parent)
    if alpha is not None and parent != NORMAL:
        common.limit_tail([alpha], "--alpha")
    formulas = _Formulas(sigmas, alpha, parent, m is not None, study_variation)
    axes = [common.size_axis(n)] + ([] if m is None else [common.subgroups_axis(m, domains.subgroups_averaged)])
    usable = [factor for factor in FACTORS.values() if not _objection(factor, m is not None, parent, alpha)]
    as_points = Smooth(Reason.POINT, tuple(axis.name for axis in axes))
    smooth = {factor.name: as_points for factor in usable if Trait.SMOOTH in factor.traits}
    is_classic = chosen == select(["classic"])
    parameters: dict[str, Level] = {}
    if any(Trait.LIMIT in factor.traits for factor in chosen):
        parameters |= common.limits_parameters(sigmas, alpha)
    if any(Trait.ALPHA_ONLY in factor.traits for factor in chosen):
        parameters["alpha"] = alpha or USUAL_ALPHA
    if study_variation and any(Trait.STUDY in factor.traits for factor in chosen):
        parameters["study_variation"] = study_variation
    return Blueprint(
        Wording(
            factor_legend.caption(chosen),
            factor_legend.legend(chosen, sigmas, alpha, parent),
            parameters | range_variant.parameters(parent),
            left_out,
            stated=("sigmas", "alpha"),
        ),
        tuple(axes),
        tuple(_field(factor, is_classic) for factor in chosen),
        Computation(formulas.compute, validate=formulas.validate, cost=formulas.cost, smooth=smooth),
        Curves(x_axes=("n",) if m is None else ("m", "n"), series=None if m is None else "n"),
        WideLayout(across=None if m is None else "m"),
        checking=Checking(
            also=tuple(_field(factor) for factor in usable if factor not in chosen),
            ambiguous=AMBIGUOUS,
            from_rounded=formulas.from_rounded,
        ),
    )


def listing() -> Sheet:
    """The table that `factors --list` prints."""
    headings = [Heading(key, Label(key), numeric=key == "digits") for key in ("column", "set", "digits", "definition")]
    rows = [
        (name, " ".join(key for key, members in SETS.items() if name in members), str(factor.digits), factor.definition)
        for name, factor in FACTORS.items()
    ]
    return Sheet(Label("Columns of the factors command"), headings, list(zip(*rows, strict=True)), stubs=1)
