"""The approximations to the normal distribution in JKB section 7, each with its domain and its claimed error."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Entry, Registry

if TYPE_CHECKING:
    from spcfactors.numerics.tools.precise_number import Precise

Gives = Literal["cdf", "pdf", "point"]


@dataclass(frozen=True, eq=False)
class Approximation(Entry):
    """A published formula for the normal cdf, density or percentage point."""

    formula: "Callable[[Precise], Precise]"
    gives: Gives
    # The true z that it is stated for, as an interval such as (0, 5.5].
    domain: str
    # Where its largest error is sought: where a claim is made, and otherwise as much of its domain as matters.
    searched: tuple[float, float]
    claim: str = ""
    # Whether the error is taken as a share of the upper tail.
    relative: bool = False

    @property
    def ends(self) -> list[Decimal]:
        return [Decimal(end) for end in self.domain[1:-1].split(",")]

    def covers(self, z: Decimal) -> bool:
        low, high = self.ends
        return low < z < high or (z == low and self.domain[0] == "[") or (z == high and self.domain[-1] == "]")


_ALL, _HALF = "(-inf, inf)", "[0, inf)"

APPROXIMATIONS = Registry(
    "method",
    Approximation(
        "raab-green",
        "Raab and Green (13.42)",
        engine.normal_approximations.raab_green,
        "cdf",
        _ALL,
        (0, 4),
    ),
    Approximation("hoyt", "Hoyt", engine.normal_approximations.hoyt, "cdf", _ALL, (0, 4), "0.01"),
    Approximation(
        "hastings1",
        "Hastings (13.43)",
        engine.normal_approximations.hastings1,
        "cdf",
        _HALF,
        (0, 6),
        "1e-5",
    ),
    Approximation(
        "hastings2",
        "Hastings (13.44)",
        engine.normal_approximations.hastings2,
        "cdf",
        _HALF,
        (0, 6),
        "2.5e-4",
    ),
    Approximation(
        "hastings3",
        "Hastings (13.45)",
        engine.normal_approximations.hastings3,
        "pdf",
        _ALL,
        (0, 6),
        "2.7e-3",
    ),
    Approximation(
        "hart",
        "Hart (13.46)",
        engine.normal_approximations.hart,
        "cdf",
        "(0, inf)",
        (5, 10),
        "5e-6",
        relative=True,
    ),
    Approximation(
        "schucany-gray",
        "Schucany and Gray (13.47)",
        engine.normal_approximations.schucany_gray,
        "cdf",
        "(2, inf)",
        (5, 10),
        "3.9e-6",
        relative=True,
    ),
    Approximation("burr1", "Burr", engine.normal_approximations.burr1, "cdf", _ALL, (-6, 6)),
    Approximation(
        "burr2",
        "Burr, made symmetric",
        engine.normal_approximations.burr2,
        "cdf",
        _ALL,
        (0, 6),
        "4.6e-4",
    ),
    Approximation("polya", "Polya (13.49)", engine.normal_approximations.polya, "cdf", _HALF, (0, 6), "0.003"),
    Approximation(
        "cadwell1",
        "Cadwell (13.50)",
        engine.normal_approximations.cadwell1,
        "cdf",
        "[0, 3.5]",
        (0, 3.5),
        "7e-4",
    ),
    Approximation(
        "cadwell2",
        "Cadwell, with two more terms",
        engine.normal_approximations.cadwell2,
        "cdf",
        "[0, 3.5]",
        (0, 3.5),
        "5e-5",
    ),
    Approximation("carta", "Carta (13.51)", engine.normal_approximations.carta, "cdf", _HALF, (0, 6), "1.2e-6"),
    Approximation(
        "badhe1",
        "Badhe (13.52)",
        engine.normal_approximations.badhe1,
        "cdf",
        "(2, inf)",
        (4, 10),
        relative=True,
    ),
    Approximation("badhe2", "Badhe (13.53)", engine.normal_approximations.badhe2, "cdf", "[0, 2]", (0, 2), "2e-9"),
    Approximation("page", "Page (13.58)", engine.normal_approximations.page, "cdf", _ALL, (0, 6), "1.4e-4"),
    Approximation(
        "derenzo1",
        "Derenzo (13.59)",
        engine.normal_approximations.derenzo1,
        "cdf",
        "[0, 5.5]",
        (0, 5.5),
        "4.2e-4",
        relative=True,
    ),
    Approximation(
        "derenzo2",
        "Derenzo (13.60)",
        engine.normal_approximations.derenzo2,
        "cdf",
        "[5.5, inf)",
        (5.5, 30),
        "4.0e-4",
        relative=True,
    ),
    Approximation("moran", "Moran (13.63)", engine.normal_approximations.moran, "cdf", "[-7, 7]", (0, 7), "1e-9"),
    Approximation(
        "shore-density",
        "Shore (13.67)",
        engine.normal_approximations.shore_density,
        "pdf",
        _HALF,
        (0, 6),
    ),
    Approximation("shah", "Shah (13.69)", engine.normal_approximations.shah, "cdf", _HALF, (0, 4)),
    Approximation("norton1", "Norton (13.70)", engine.normal_approximations.norton1, "cdf", "[0, 2.6]", (0, 2.6)),
    Approximation("norton2", "Norton (13.71)", engine.normal_approximations.norton2, "cdf", "[0, 2.7]", (0, 2.7)),
    Approximation("norton3", "Norton (13.72)", engine.normal_approximations.norton3, "cdf", "(2.7, inf)", (2.7, 6)),
    Approximation(
        "derenzo3",
        "Derenzo (13.61)",
        engine.normal_approximations.derenzo3,
        "point",
        "[0, 5.2)",
        (0, 5.2),
        "1.3e-4",
    ),
    Approximation(
        "derenzo4",
        "Derenzo (13.62)",
        engine.normal_approximations.derenzo4,
        "point",
        "[5.2, 22.6)",
        (5.2, 22.6),
        "4e-4",
    ),
    Approximation(
        "shore1",
        "Shore (13.64)",
        engine.normal_approximations.shore1,
        "point",
        _HALF,
        (0, 2.3),
        "0.0073",
    ),
    Approximation("shore2", "Shore (13.65)", engine.normal_approximations.shore2, "point", _HALF, (0, 2.3)),
    Approximation(
        "shore3",
        "Shore (13.66), for the centre",
        engine.normal_approximations.shore3,
        "point",
        "[-0.5, 2.2]",
        (-0.5, 2.2),
    ),
    Approximation(
        "shore4",
        "Shore (13.66), for the tail",
        engine.normal_approximations.shore4,
        "point",
        "(2.2, inf)",
        (2.2, 4),
    ),
    Approximation(
        "shore5",
        "Shore (13.66), the logistic",
        engine.normal_approximations.shore5,
        "point",
        _HALF,
        (0, 2.3),
    ),
)


def giving(*kinds: Gives) -> list[str]:
    """Return the names of the approximations to any of these functions."""
    return [entry.name for entry in APPROXIMATIONS if entry.gives in kinds]
