"""The normal range at high precision: the integrals of normal_range.py, on finer grids."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
from flint import arb, ctx

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.distributions.precise_special import normal_pdf, normal_sf
from spcfactors.numerics.ranges import range_grid
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.moments import Moments, from_central
from spcfactors.numerics.tools.precise_number import Precise, quadrature_precision, refined


def _between(t: arb, u: arb) -> arb:
    if not u < 2.0**-16:
        return normal_sf(t - u) - normal_sf(t + u)
    # The difference cancels as many bits as u is small.
    with ctx.workprec(ctx.prec - int(float(u.log().mid()) * 1.5)):
        middle, half = t.mid(), u.mid()
        ratio = (normal_sf(middle - half) - normal_sf(middle + half)) / half
    # B/u moves less than u does, in proportion, so twice u's own radius covers both.
    return ratio * (half + 2 * (u - half))


def _trapezoid(n: int, w: arb, reach: Callable[[float, Floats, float], Floats], term: Callable[[arb, arb], arb]) -> arb:
    u = w / 2
    rough = np.array([max(float(u.mid()), 1e-305)])

    def rule(depth: float) -> list[arb]:
        step = float(range_grid.step(n, rough, depth)[0])
        count = math.ceil(reach(n, rough, depth)[0] / step)
        return [step * sum(term(arb(step) * (k + 0.5), u) for k in range(count))]

    return refined(rule)[0]


def tail(n: int, w: arb, upper: bool) -> arb:
    def lower_term(t: arb, u: arb) -> arb:
        return (normal_pdf(t - u) + normal_pdf(t + u)) * _between(t, u) ** (n - 1)

    def upper_term(t: arb, u: arb) -> arb:
        total = arb(0)
        for x in (t - u, -t - u):
            above = normal_sf(x)
            share = normal_sf(x + 2 * u) / above
            escape = -((n - 1) * (-share).log1p()).expm1() if share < 0.5 else 1 - (1 - share) ** (n - 1)
            total += normal_pdf(x) * above ** (n - 1) * escape
        return total

    # The smaller tail is the one integrated, and the other is its complement.
    in_upper_half = bool(n * (w / arb(8).sqrt()).erf().log() > -0.7)
    if in_upper_half:
        small = n * _trapezoid(n, w, range_grid.sf_reach, upper_term)
    else:
        small = n * _trapezoid(n, w, range_grid.cdf_reach, lower_term)
    return small if in_upper_half == upper else 1 - small


def pdf(n: int, w: arb) -> arb:
    def term(t: arb, u: arb) -> arb:
        return (-t * t - u * u).exp() * (_between(t, u) ** (n - 2) if n > 2 else 1)

    return n * (n - 1) * _trapezoid(n, w, range_grid.pdf_reach, term) / arb.pi()


@lru_cache(maxsize=16)
def _grid(band: int, depth: float, precision: int) -> list[tuple[arb, list[tuple[arb, arb]]]]:
    """The nodes w of a band, each with B and the weight at every t that matters."""
    low_n, high_n = range_grid.band_limits(band)
    order = math.ceil(0.52 * depth)
    legendre = [arb.legendre_p_root(order, k, weight=True) for k in range(order)]
    edges = [arb(edge) for edge in range_grid.panel_edges(band, depth).tolist()]
    rows = []
    for low, high in pairwise(edges):
        for node, w_weight in legendre:
            w = low + (high - low) * (1 + node) / 2
            u, rough = w / 2, np.array([float(w) / 2])
            # Where the density of w is small, fewer of its own digits are needed.
            peak = (low_n - 2) * normal.log_interval(0 * rough, rough)[0] - rough[0] ** 2
            needed = min(depth, max(4.0, depth + 8 + peak + 2 * math.log(high_n)))
            step = float(range_grid.step(high_n, rough, needed)[0])
            t = (np.arange(math.ceil(range_grid.pdf_reach(low_n, rough, needed)[0] / step)) + 0.5) * step
            size = (low_n - 2) * normal.log_interval(t, rough) - t * t - rough**2
            nodes = [arb(step) * (k + 0.5) for k in range(int(np.sum(size > peak - needed)))]
            scale = w_weight * (high - low) / 2 * step / arb.pi()
            rows.append((w, [(_between(x, u), scale * (-x * x - u * u).exp()) for x in nodes]))
    return rows


@lru_cache(maxsize=64)
def _central_moments(n: int, precision: int) -> list[arb]:
    band = int(range_grid.band_of(np.array([n]))[0])

    def rule(depth: float) -> list[arb]:
        masses = [
            (w, n * (n - 1) * sum(weight * b ** (n - 2) for b, weight in row))
            for w, row in _grid(band, depth, precision)
        ]
        mean = sum(w * mass for w, mass in masses)
        gaps = [(w - mean, mass * (w - mean) * (w - mean)) for w, mass in masses]
        second, third = sum(part for _, part in gaps), sum(part * gap for gap, part in gaps)
        return [mean, second, third, sum(part * gap * gap for gap, part in gaps)]

    return refined(rule)


def moments(n: int) -> Moments[Precise]:
    return from_central(*map(Precise, _central_moments(n, quadrature_precision())))
