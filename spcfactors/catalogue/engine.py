"""The functions of `numerics` that entries use. Each is imported at its first call, so that --help loads no NumPy.

Type checkers and editors see the plain imports below, so `engine.student.points` is checked as any other name is.
At run time that name is a DeferredFunction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module, util
from typing import TYPE_CHECKING

_FOLDERS = (
    "distributions",
    "ranges",
    "estimates",
    "order_statistics",
    "discrete",
    "charts",
    "run_lengths",
    "inference",
)


@dataclass(frozen=True)
class DeferredFunction:
    """A function or class of `numerics`, whose module is imported when it is first called."""

    module: str
    name: str

    @cached_property
    def function(self) -> Callable[..., object]:
        paths = (f"spcfactors.numerics.{folder}.{self.module}" for folder in _FOLDERS)
        found: Callable[..., object] = getattr(import_module(next(filter(util.find_spec, paths))), self.name)
        return found

    def __call__(self, *arguments: object, **keywords: object) -> object:
        return self.function(*arguments, **keywords)


class _DeferredModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> DeferredFunction:
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, function := DeferredFunction(self._name, name))
        return function


if TYPE_CHECKING:
    from spcfactors.numerics.charts import precise_statistics as precise_statistics
    from spcfactors.numerics.charts import short_run as short_run
    from spcfactors.numerics.charts import successive_differences as successive_differences
    from spcfactors.numerics.discrete import families as families
    from spcfactors.numerics.distributions import continuous_parents as continuous_parents
    from spcfactors.numerics.distributions import distribution as distribution
    from spcfactors.numerics.distributions import fisher as fisher
    from spcfactors.numerics.distributions import normal_approximations as normal_approximations
    from spcfactors.numerics.distributions import precise_special as precise_special
    from spcfactors.numerics.distributions import skewed_parents as skewed_parents
    from spcfactors.numerics.distributions import student as student
    from spcfactors.numerics.estimates import subgroup_estimates as subgroup_estimates
    from spcfactors.numerics.inference import anom as anom
    from spcfactors.numerics.inference import dixon as dixon
    from spcfactors.numerics.inference import hotelling as hotelling
    from spcfactors.numerics.inference import largest_share as largest_share
    from spcfactors.numerics.inference import noncentrality as noncentrality
    from spcfactors.numerics.inference import precise_noncentral as precise_noncentral
    from spcfactors.numerics.inference import spread_ratio as spread_ratio
    from spcfactors.numerics.inference import substitute_t as substitute_t
    from spcfactors.numerics.order_statistics import chi_fit as chi_fit
    from spcfactors.numerics.order_statistics import deviates as deviates
    from spcfactors.numerics.order_statistics import estimators as estimators
    from spcfactors.numerics.order_statistics import location_points as location_points
    from spcfactors.numerics.ranges import normal_range as normal_range
    from spcfactors.numerics.run_lengths import moves as moves
    from spcfactors.numerics.run_lengths import zones as zones
else:

    def __getattr__(name: str) -> _DeferredModule:
        if name.startswith("_"):
            raise AttributeError(name)
        return globals().setdefault(name, _DeferredModule(name))
