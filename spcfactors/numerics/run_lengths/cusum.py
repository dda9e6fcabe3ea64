"""The CUSUM S = max(0, S + x - k), which signals above h. The state 0 is an atom, and the rest are nodes."""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from spcfactors.inputs import domains
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.run_lengths import chain, design
from spcfactors.numerics.run_lengths.chain import Chain, Lengths, RunLength
from spcfactors.numerics.tools.approx import Approx

MAX_H = int(domains.interval.most)


class Cusum(NamedTuple):
    """A CUSUM with the reference value k. Its limit is h."""

    k: float
    sides: int
    # As a share of h.
    head_start: float

    @staticmethod
    def _nodes_needed(h: float) -> float:
        return 16 + 2.2 * h

    def seconds(self, h: float) -> float:
        size = self._nodes_needed(h)
        return self.sides * (3e-4 + 6e-8 * size**2)

    def _upper(self, h: float, shift: float, fine: bool) -> RunLength:
        x, weights = chain.nodes(0, h, self._nodes_needed(h), fine)
        # The first row is the start, the second the atom.
        centres = np.concatenate([[self.head_start * h, 0], x]) + (shift - self.k)
        moves = np.column_stack([normal.sf(centres), normal.pdf(x - centres[:, None]) * weights])
        return RunLength(Chain(moves[1:], normal.sf(h - centres[1:]), 0), moves[0])

    def _both(self, h: float, shift: float, fine: bool) -> tuple[float, float]:
        """The ARL and its rounding. When one sum signals the other is at 0, so their rates of signalling add."""
        rates, shares, cycle = [], [], 0.0
        for side in {shift, -shift}:
            run = self._upper(h, side, fine)
            first, returns, later = run.chain.cycles(run.start)
            rate = float(later @ run.chain.signal / later.sum())
            # The ARL from the head start, over that from 0.
            shares.append((1 + float(first.sum())) * rate + returns)
            rates.append(rate)
            cycle = max(cycle, float(later.sum() + first.sum()))
        share = shares[0] + shares[-1] - 1
        arl = float(np.divide(share, rates[0] + rates[-1]))
        return arl, chain.rounding(cycle, arl) * (1 + 1 / abs(share))

    def check(self, h: float) -> None:
        if self.sides == 2 and self.head_start * h > (h / 2 + self.k) * (1 + 1e-12):
            raise InputError(
                f"--head-start: with two sides the run length is exact only for a head start up to h/2 + k, "
                f"which is {math.floor(1000 * (0.5 + self.k / h)) / 1000:g} of h={h:.4g} at k={self.k:g}"
            )

    def lengths(self, h: float, shift: float, spread: bool) -> Lengths:
        if self.sides == 1:
            return chain.lengths_with_errors([self._upper(h, shift, fine) for fine in (False, True)], spread)
        (coarse, _), (fine, rounding) = self._both(h, shift, False), self._both(h, shift, True)
        return Lengths(Approx.within(fine, relative=rounding, absolute=abs(fine - coarse)))

    def limit_for(self, target: Decimal) -> Approx:
        def arl(h: float) -> Approx:
            return self.lengths(h, 0, False).arl

        if target <= (least := float(arl(1e-300).value)):
            raise design.unreachable(target, least, f"with k={self.k:g}, any h")
        # Siegmund's approximation: the ARL of one side is (e^x - x - 1)/(2 k^2), with x = 2k(h + 1.166).
        one_side, k = float(target) * self.sides, max(self.k, 1e-3)
        x = math.log1p(2 * k * math.sqrt(one_side) + 2 * k * k * one_side)
        start, most = max(x / (2 * k) - 1.166, 0.1), float(MAX_H)
        if self.sides == 2 and self.head_start > 0.5:
            most = min(most, max(self.k, 1e-9) / (self.head_start - 0.5))
        if (start > MAX_H / 4 or most < MAX_H) and target >= (cap := float(arl(most).value)):
            raise design.unreachable(
                target, cap, f"with k={self.k:g}, the largest h that is computed here, {most:.4g},"
            )
        return design.limit_for(arl, target, start, most)
