"""`normal-cdf --function ppm`, `--ppm` and `--cpk`: between parts per million, sigma levels and Cpk."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TypeVar

import numpy as np

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints
from spcfactors.numerics.tools.number import Number
from spcfactors.numerics.tools.roots import invert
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

N = TypeVar("N", bound=Number)

_MILLION = 1_000_000
_PPM = Field("ppm", "ppm", y_axis="Parts per million", log_scale=True, aliases=("dpmo",))
_SIX_SIGMA_SHIFT = Decimal("1.5")


def _beyond(limit: N, moved: N, sides: int, upper_tail: Callable[[N], N]) -> N:
    near = upper_tail(limit - moved)
    return near if sides == 1 else near + upper_tail(limit + moved)


def _parts(rows: Rows, key: str, multiple: int, sides: int) -> Quantity:
    """The parts per million beyond limits at a multiple of this key."""
    shifted = "shift" in rows.codes

    def precise(row: int) -> Number:
        from spcfactors.numerics.distributions.precise_special import normal_upper_tail
        from spcfactors.numerics.tools.precise_number import Precise

        moved = Precise.of(rows.decimal("shift", row) if shifted else 0)
        return _beyond(Precise.of(rows.decimal(key, row)) * multiple, moved, sides, normal_upper_tail) * _MILLION

    if sides == 2 and (least := min(rows.decimals(key))) < 0:
        flag = "-z" if key == "z" else f"--{key}"
        raise InputError(f"{flag}: with --sides 2 the limits are at -z and z, so {key} cannot be {show(least)}")
    fast = _beyond(
        rows.approx(key) * multiple, rows.approx("shift") if shifted else Approx.of(0), sides, normal.upper_tail
    )
    return Quantity(fast * _MILLION, common.precisely(precise), 0.0001)


def _conventions(shift: Sequence[Level], sides: int) -> str:
    """Return the sentence of the note that says which conventions, such as the 1.5 sigma shift, are assumed."""
    limits = r"There is one limit, $z\,\sigma$" if sides == 1 else r"There are two limits, each $z\,\sigma$"
    if _SIX_SIGMA_SHIFT not in shift:
        assumed = "is not assumed"
    else:
        assumed = "is assumed" if len(shift) == 1 else r"is assumed where $\delta$ is 1.5"
    return (
        rf"{limits} from the target, and the mean of the normal process has moved $\delta\,\sigma$ towards "
        f"{'it' if sides == 1 else 'one'}. The shift of 1.5, which is the convention of Six Sigma tables, {assumed}."
    )


def ppm_blueprint(z: Sequence[Level], shift: Sequence[Level], sides: int) -> Blueprint:
    return Blueprint(
        Wording("Parts per million beyond a limit", _conventions(shift, sides), {"sides": sides}),
        (Axis("z", "$z$", "Sigma level", z, domains.deviate, aliases=("sigma level",)), common.shift_axis(shift)),
        (_PPM,),
        Computation(lambda rows, fields: [_parts(rows, "z", 1, sides)]),
        Curves(("z", "shift"), "shift"),
        WideLayout("shift"),
    )


def cpk_blueprint(cpk: Sequence[Level], sides: int) -> Blueprint:
    limits = "There is one limit, at" if sides == 1 else "The process is centred between two limits, each at"
    definition = rf"{limits} $3\,C_{{pk}}\,\sigma$ from the mean of a normal process. No shift of 1.5 is assumed."
    return Blueprint(
        Wording("Parts per million at a capability index", definition, {"sides": sides}),
        (Axis("cpk", "$C_{pk}$", "Capability index", cpk, domains.estimate, aliases=("ppk",)),),
        (_PPM,),
        Computation(lambda rows, fields: [_parts(rows, "cpk", 3, sides)]),
        Curves(("cpk",)),
    )


def _two_sided_level(share: Probabilities, moved: Approx) -> Approx:
    """Find the z at which limits at -z and z leave this fraction outside."""
    outside = np.where(share.upper, share.tail, 1 - share.tail)

    def tail(cells: Ints, z: Floats) -> tuple[Approx, Floats]:
        shift = moved[cells]
        slope = normal.pdf(z - shift.value) + normal.pdf(z + shift.value)
        return _beyond(Approx.within(z), shift, 2, normal.upper_tail), slope

    return invert(
        tail, outside, np.full(outside.size, True), np.fmax(moved.value + share.normal_point().value, 1 - outside)
    )


def sigma_level_blueprint(ppm: Sequence[Level], shift: Sequence[Level], sides: int) -> Blueprint:
    def from_level(name: str, z: N, moved: N) -> N:
        return z if name == "z" else (z - moved) / 3

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        shares = [Fraction(level) / _MILLION for level in rows.decimals("ppm")]
        # Between two limits, a shift either way is towards one of them.
        shifts = [level.copy_abs() if sides == 2 else level for level in rows.decimals("shift")]
        share, moved = Probabilities.of(shares, upper=True)[rows.codes["ppm"]], Approx.each(shifts)[rows.codes["shift"]]
        z = moved + share.normal_point() if sides == 1 else _two_sided_level(share, moved)

        def precise(name: str, row: int) -> Number:
            from spcfactors.numerics.distributions import precise_special as special
            from spcfactors.numerics.tools.precise_number import Precise

            p, shift = shares[rows.codes["ppm"][row]], Precise.of(shifts[rows.codes["shift"][row]])
            if sides == 1:
                return from_level(name, shift + special.t_upper_point(Decimal("inf"), p, 0), shift)
            level = special.quantile(
                lambda x: _beyond(Precise(x), shift, 2, special.normal_upper_tail).ball, Precise(p).ball, z.value[row]
            )
            return from_level(name, Precise(level), shift)

        return [
            Quantity(from_level(f.name, z, moved), common.precisely(partial(precise, f.name)), 0.001) for f in fields
        ]

    definition = (
        _conventions(shift, sides) + r" $C_{pk}$ is the distance from the mean to the nearer limit, over $3\,\sigma$."
    )
    return Blueprint(
        Wording("Sigma level and capability index from parts per million", definition, {"sides": sides}),
        (Axis("ppm", "ppm", "Parts per million", ppm, domains.ppm, aliases=("dpmo",)), common.shift_axis(shift)),
        (
            Field("z", "$z$", y_axis="Sigma level $z$", aliases=("sigma level",)),
            Field("cpk", "$C_{pk}$", y_axis="Capability index $C_{pk}$"),
        ),
        Computation(compute),
        Curves(("ppm", "shift"), "shift"),
        WideLayout("shift"),
    )
