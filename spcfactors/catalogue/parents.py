"""The continuous populations of --parent."""

from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from spcfactors.catalogue.registry import Chosen, Entry, Lazy, Registry
from spcfactors.inputs.domains import MAX_N, Real
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.numerics.distributions.continuous_parents import Parent


@dataclass(frozen=True, eq=False)
class ParentEntry(Entry):
    # From its parameters to a Parent.
    make: Lazy


ChosenParent: TypeAlias = Chosen[ParentEntry]


def _t_df(df: Decimal) -> Decimal:
    if not 2 < df <= MAX_N:
        raise InputError(f"t:DF needs DF above 2, to have an sd to scale by, and at most {MAX_N:,}")
    return df


_symmetric = partial(Lazy, "distributions.continuous_parents")
_skewed = partial(Lazy, "distributions.skewed_parents")

PARENTS = Registry(
    "parent",
    ParentEntry("normal", "Normal", _symmetric("Normal")),
    ParentEntry("logistic", "Logistic", _symmetric("Logistic")),
    ParentEntry("laplace", "Laplace", _symmetric("Laplace")),
    ParentEntry("uniform", "Uniform", _symmetric("Uniform")),
    ParentEntry("cosine", "Cosine", _symmetric("Cosine")),
    ParentEntry("t", "t with {0} df", _symmetric("StudentT"), parameters={"DF": _t_df}),
    ParentEntry("exponential", "Exponential", _skewed("Exponential")),
    ParentEntry(
        "gamma", "Gamma of shape {0}", _skewed("Gamma"), parameters={"SHAPE": Real("the shape", "0.1", "1000")}
    ),
    ParentEntry(
        "weibull", "Weibull of shape {0}", _skewed("Weibull"), parameters={"SHAPE": Real("the shape", "0.2", "100")}
    ),
    ParentEntry(
        "lognormal", "Lognormal of sigma {0}", _skewed("Lognormal"), parameters={"SIGMA": Real("SIGMA", "0.01", "3")}
    ),
)
NORMAL = PARENTS.read("normal")


def distribution_of(parent: ChosenParent) -> "Parent":
    made: Parent = parent.entry.make(*parent.parameters)
    return made
