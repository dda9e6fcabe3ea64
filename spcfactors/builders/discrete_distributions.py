"""The distribution of one discrete population's range at each n and precision, within the limits on work."""

from functools import lru_cache, partial
from typing import TYPE_CHECKING

import numpy as np

from spcfactors.builders import common
from spcfactors.inputs.domains import MAX_CELLS, Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.discrete.burr import DiscreteRange, possible_ranges
from spcfactors.numerics.discrete.population import Population, TooLongError
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import Quantity

if TYPE_CHECKING:
    from spcfactors.numerics.discrete.precise_burr import PreciseDiscreteRange

# Pairs of values times sample sizes; this many take a few minutes.
MAX_PAIRS = 3_000_000_000


class Distributions:
    """One population's range at each n, computed when first needed."""

    def __init__(self, population: Population) -> None:
        self.population, (self.step, offsets) = population, population.lattice
        try:
            if offsets[-1] >= 2**62:
                raise TooLongError
            self._offsets = np.array(offsets)
            self.ranges = possible_ranges(self._offsets, MAX_CELLS // 2)
        except TooLongError:
            raise InputError(
                f"the population's values are too finely spaced: the limits are {MAX_CELLS // 2:,} possible ranges "
                "and 18 digits between the largest gap and the finest step; round them with --resolution STEP"
            ) from None
        self.pairs = len(offsets) if population.is_geometric else len(offsets) ** 2 // 2
        self.fast = lru_cache(maxsize=64)(lambda n: DiscreteRange(population, self._offsets, self.ranges, n))
        self._precise = lru_cache(maxsize=16)(self._make_precise)

    def limit_work(self, sizes: int) -> None:
        """Refuse so many sample sizes if they would take too long."""
        # A row of the sum costs about as much as a thousand pairs, however short it is.
        each = self.pairs + 1000 * (self._offsets.size + 8)
        if sizes * each > MAX_PAIRS:
            raise InputError(
                f"-n: the limit for this population is {MAX_PAIRS // each:,} sample sizes at once; "
                "ask for fewer, or round its values with --resolution STEP"
            )

    def _make_precise(self, n: int, exact: bool, precision: int) -> "PreciseDiscreteRange":
        from spcfactors.numerics.discrete.precise_burr import PreciseDiscreteRange

        return PreciseDiscreteRange(self.population, self._offsets, self.ranges, n, exact)

    def precise(self, n: Level, exact: bool = False) -> "PreciseDiscreteRange":
        from spcfactors.numerics.tools.precise_number import target_bits

        return self._precise(int(n), exact, target_bits())

    def quantity(self, approx: Approx, formula: "partial[Number]") -> Quantity:
        """A column, with `formula` as its high-precision path if the population is finite."""
        if self.population.omitted:
            return Quantity(approx)
        return Quantity(approx, common.precisely(formula), 1e-6 * self.pairs + 0.001, shared_by="n")
