"""`percentiles`: percentage points of the range and of other statistics."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from spcfactors.builders import common, range_variant
from spcfactors.builders.range_variant import RangeVariant
from spcfactors.catalogue.parents import NORMAL, PARENTS, ChosenParent, distribution_of
from spcfactors.catalogue.statistics import STATISTICS, RowKeys, Statistic
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats
from spcfactors.numerics.tools.number import Number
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
from spcfactors.tabulating.shortcut import Reason, Smooth

_VALUE = Field("value", "Value", y_axis="Percentage point")
# With one degree of freedom, a smaller tail puts F beyond what a double holds.
_LEAST_RATIO_TAIL = Decimal("1e-100")
_ABOVE, _BELOW = ("numerator", "v1", "d1", "dfn"), ("denominator", "df2", "v2", "d2", "dfd")


class _ProbabilityWords(NamedTuple):
    """The words for one way of reading the values of -p."""

    points: str
    title: str
    sentence: str
    # How a printed table labels a header row of such probabilities.
    header_row: str


# By --upper and --sides.
_MEANINGS = {
    (False, 1): _ProbabilityWords("Percentage points", "Cumulative probability", "Each value is not exceeded", "cum"),
    (True, 1): _ProbabilityWords(
        "Upper percentage points", "Upper-tail probability", "Each value is exceeded", r"one|single|\b1|upper|right"
    ),
    (False, 2): _ProbabilityWords(
        "Two-sided percentage points", "Central probability", "Each value is not exceeded in size", "conf"
    ),
    (True, 2): _ProbabilityWords(
        "Two-sided percentage points", "Probability in both tails", "Each value is exceeded in size", r"two|\b2|both"
    ),
}


class Levels(NamedTuple):
    """The values of -p, and what they are probabilities of."""

    p: Sequence[Level]
    upper: bool
    sides: int = 1

    @property
    def meaning(self) -> _ProbabilityWords:
        return _MEANINGS[self.upper, self.sides]

    @property
    def axis(self) -> Axis:
        return Axis("p", "$p$", self.meaning.title, self.p, domains.probability, aliases=("probability", "alpha"))

    def above(self, p: Decimal) -> Fraction:
        """Return the upper-tail probability that a value of -p stands for."""
        return (Fraction(p) if self.upper else 1 - Fraction(p)) / self.sides

    def of_rows(self, rows: Rows) -> Probabilities:
        return Probabilities.of([self.above(p) for p in rows.decimals("p")], upper=True)[rows.codes["p"]]


def _blueprint(
    statistic: str,
    keys: Sequence[Axis],
    levels: Levels,
    compute: Callable[[Rows, Field], Quantity],
    validate: Callable[[Rows], None],
    cost: Callable[[Rows], Floats | float],
    definition: str,
    parameters: Mapping[str, Level],
    smooth_in: tuple[str, ...] = (),
) -> Blueprint:
    names = [axis.name for axis in keys if axis.name != "parent"]
    across = "p" if len(names) == len(keys) else "parent"
    return Blueprint(
        Wording(
            f"{levels.meaning.points} of {statistic}",
            f"{definition} {levels.meaning.sentence} with probability $p$.",
            parameters,
        ),
        (*keys, levels.axis),
        (_VALUE,),
        Computation(
            lambda rows, fields: [compute(rows, field) for field in fields],
            validate=lambda rows, _: validate(rows),
            cost=lambda rows, _: cost(rows),
            smooth={_VALUE.name: Smooth(Reason.POINT, smooth_in)} if smooth_in else {},
        ),
        Curves((*names, "p"), across),
        WideLayout(across),
        Checking(header_row=levels.meaning.header_row),
    )


def _validate_range(variant: RangeVariant, rows: Rows) -> None:
    if not variant.is_plain:
        common.limit_tail(rows.decimals("p"), "-p")
    variant.validate(rows)


def _range_cost(variant: RangeVariant, rows: Rows) -> Floats:
    # A point takes several tails, but the work for each n is done once.
    return variant.cost(rows) * (1 if variant.studentized else 5) + 6e-5


def _range_points(rows: Rows, variant: RangeVariant, levels: Levels) -> Quantity:
    wanted = levels.of_rows(rows)

    def fast(distribution: Distribution, here: Bools) -> Approx:
        return distribution.quantile(rows.ints("n")[here], wanted.tail[here], wanted.upper[here])

    def precise(row: int) -> Number:
        return common.precise_statistics(rows.at("n", row)).range_point(levels.above(rows.decimal("p", row)), True)

    return Quantity(variant.evaluate(rows, fast), common.precisely(precise) if variant.is_plain else None, 0.15)


def range_blueprint(
    n: Sequence[Level], df: Sequence[Level] | None, levels: Levels, variant: RangeVariant, mean: bool
) -> Blueprint:
    def compute(rows: Rows, field: Field) -> Quantity:
        if field is _VALUE:
            return _range_points(rows, variant, levels)
        precise = common.precisely(lambda row: common.precise_statistics(rows.at("n", row)).range_moments.mean)
        found = range_variant.moments(variant.parent, rows.ints("n"), 1).mean
        return Quantity(found, precise if variant.parent == NORMAL else None, 0.1, shared_by="n")

    keys = [common.size_axis(n)] if df is None else [common.size_axis(n), common.df_axis(df)]
    blueprint = _blueprint(
        f"the {variant.name}",
        keys,
        levels,
        compute,
        partial(_validate_range, variant),
        partial(_range_cost, variant),
        variant.definition,
        variant.parameters,
        () if variant.is_plain else tuple(axis.name for axis in keys),
    )
    mean_range = Field("mean", "Mean", spread=False)
    if mean:
        return blueprint._replace(fields=(_VALUE, mean_range))
    if variant.name == "range":
        return blueprint._replace(checking=blueprint.checking._replace(also=(mean_range,)))
    return blueprint


def correction_blueprint(n: Sequence[Level], levels: Levels, variant: RangeVariant) -> Blueprint:
    """Cadwell's Table I: the exact probability minus his approximate one, at each approximate point."""

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        w, upper = _range_points(rows, variant, levels).approx, np.full(len(rows), levels.upper)
        exact, density = range_variant.exact(variant.parent).tail_and_density(rows.ints("n"), w.value, upper)
        return [Quantity((exact.widened(density.value * w.error) - rows.approx("p")) * 10_000)]

    return Blueprint(
        Wording(
            "Corrections to Cadwell's approximate probability integral of the range",
            "Exact minus approximate probability, in units of 0.0001, at the $w$ where the "
            f"approximate {'upper tail' if levels.upper else 'integral'} equals $p$.",
            variant.parameters,
        ),
        (common.size_axis(n), levels.axis),
        (replace(_VALUE, y_axis=r"Correction $\times 10^4$"),),
        Computation(
            compute,
            validate=lambda rows, _: _validate_range(variant, rows),
            cost=lambda rows, _: _range_cost(variant, rows),
        ),
        Curves(("p", "n"), "n"),
        WideLayout("p"),
    )


def _refined(
    found: Approx, statistic: Statistic, size: Callable[[int], Decimal], above: Callable[[int], Fraction]
) -> Quantity:
    if (point := statistic.precise) is None:
        return Quantity(found)
    precise = common.precisely(lambda row: point(size(row), above(row), abs(found.value[row]) or 1e-100))
    return Quantity(found, precise, statistic.precise_seconds)


def sized_blueprint(statistic: Statistic, sizes: Sequence[Level], levels: Levels) -> Blueprint:
    """The percentage points of a statistic that depends on n alone, or on df alone."""
    key = common.size_axis(sizes) if statistic.rows is RowKeys.SIZES else common.df_axis(sizes)

    def validate(rows: Rows) -> None:
        if statistic.precise is None:
            common.limit_tail(rows.decimals("p"), "-p")
        if key.name == "n":
            common.limit_size(rows, statistic.most_n, statistic.title)

    def cost(rows: Rows) -> Floats:
        return 5e-6 + statistic.seconds / rows.sharing(key.name)

    def compute(rows: Rows, field: Field) -> Quantity:
        assert statistic.points
        found = statistic.points(rows.ints("n") if key.name == "n" else rows.floats("df"), levels.of_rows(rows))
        return _refined(
            found, statistic, lambda row: rows.decimal(key.name, row), lambda row: levels.above(rows.decimal("p", row))
        )

    return _blueprint(
        statistic.title,
        [key],
        levels,
        compute,
        validate,
        cost,
        statistic.definition,
        {},
        (key.name,) if statistic.is_smooth and not statistic.precise else (),
    )


def ratio_blueprint(statistic: Statistic, df1: Sequence[Level], df: Sequence[Level], levels: Levels) -> Blueprint:
    """The percentage points of a statistic that has degrees of freedom in its numerator and its denominator."""

    def validate(rows: Rows) -> None:
        common.limit_tail(rows.decimals("p"), "-p", _LEAST_RATIO_TAIL)

    def cost(rows: Rows) -> float:
        return 3e-5

    def compute(rows: Rows, field: Field) -> Quantity:
        def precise(row: int) -> Number:
            assert statistic.precise
            above = levels.above(rows.decimal("p", row))
            point: Number = statistic.precise(
                rows.decimal("df1", row), rows.decimal("df", row), above, found.value[row]
            )
            return point

        assert statistic.points
        found = statistic.points(rows.floats("df1"), rows.floats("df"), levels.of_rows(rows))
        return Quantity(found, common.precisely(precise), statistic.precise_seconds)

    keys = [
        replace(common.df_axis(df1), name="df1", tex=r"$\nu_1$", title="Degrees of freedom above", aliases=_ABOVE),
        replace(common.df_axis(df), tex=r"$\nu_2$", title="Degrees of freedom below", aliases=_BELOW),
    ]
    blueprint = _blueprint(statistic.title, keys, levels, compute, validate, cost, statistic.definition, {})
    return blueprint._replace(
        fields=(replace(_VALUE, log_scale=True),),
        curves=Curves(("df", "df1", "p"), "df1"),
        wide=WideLayout("df1", ("p",)),
    )


def mean_blueprint(statistic: Statistic, n: Sequence[Level], parent: ChosenParent, levels: Levels) -> Blueprint:
    """The percentage points of the mean of n observations."""
    if levels.sides == 2 and parent != NORMAL and not distribution_of(parent).symmetric:
        raise InputError(f"--sides 2 needs a symmetric parent, not {parent}")

    def validate(rows: Rows) -> None:
        if parent != NORMAL:
            common.limit_tail(rows.decimals("p"), "-p")

    def cost(rows: Rows) -> float:
        return range_variant.seconds_for_means(parent, rows)

    def precise(rows: Rows, row: int) -> Number:
        from spcfactors.numerics.distributions.precise_special import t_upper_point

        point = t_upper_point(Decimal("inf"), levels.above(rows.decimal("p", row)), 0)
        return point / point.of(rows.decimal("n", row)).sqrt()

    def compute(rows: Rows, field: Field) -> Quantity:
        wanted = levels.of_rows(rows)
        if parent == NORMAL:
            found = wanted.normal_point() / Approx.within(rows.ints("n")).sqrt()
            return Quantity(found, common.precisely(partial(precise, rows)), 0.0002)
        return Quantity(range_variant.means(parent).point(rows.ints("n"), wanted.tail, wanted.upper))

    keys = [common.size_axis(n, domains.sample_size_from_one)]
    return _blueprint(
        statistic.title, keys, levels, compute, validate, cost, statistic.definition, {"parent": str(parent)}
    )


def _kurtosis(parent: ChosenParent) -> str:
    kurtosis = 3.0 if parent == NORMAL else distribution_of(parent).kurtosis
    return f"{kurtosis:.3g}" if np.isfinite(kurtosis) else "infinite"


def observation_blueprint(
    statistic: Statistic, parents: Sequence[ChosenParent], levels: Levels, by_parent: bool
) -> Blueprint:
    """The percentage points of one observation. With `by_parent`, the parents go across the top."""

    def compute(rows: Rows, field: Field) -> Quantity:
        names, wanted = rows.levels["parent"] if by_parent else [str(parents[0])], levels.of_rows(rows)
        if list(names) == ["normal"]:
            return _refined(
                wanted.normal_point(),
                STATISTICS["t"],
                lambda row: Decimal("Infinity"),
                lambda row: levels.above(rows.decimal("p", row)),
            )
        common.limit_tail(rows.decimals("p"), "-p")
        found = Approx.zeros(len(rows))
        for code, name in enumerate(names):
            here = rows.codes["parent"] == code if by_parent else np.full(len(rows), True)
            parent = distribution_of(PARENTS.read(str(name)))
            if levels.sides == 2 and not parent.symmetric:
                raise InputError(f"--sides 2 needs a symmetric parent, not {name}")
            found[here] = parent.standard_point(wanted.tail[here], wanted.upper[here])
        return Quantity(found)

    if not by_parent:
        return _blueprint(
            statistic.title,
            [],
            levels,
            compute,
            lambda rows: None,
            lambda rows: 0,
            statistic.definition,
            {"parent": str(parents[0])},
        )
    key = Axis(
        "parent", "Parent", "Parent", list(map(str, parents)), read_name=PARENTS.read_shown, name_title=PARENTS.title_of
    )
    blueprint = _blueprint(
        statistic.title, [key], levels, compute, lambda rows: None, lambda rows: 0, statistic.definition, {}
    )
    kurtoses = "; ".join(f"{parent.title}, {_kurtosis(parent)}" for parent in parents)
    definition = f"{blueprint.wording.definition}\nKurtosis $\\beta_2$: {kurtoses}."
    return blueprint._replace(wording=blueprint.wording._replace(definition=definition))
