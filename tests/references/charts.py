"""Limits from m subgroups, and counts.

The sum of m ranges is put on a lattice by the trapezoid rule and convolved term by term. Romberg's method then
takes the step to zero.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import product

import mpmath as mp
import numpy as np

from tests.references import laws
from tests.references.extended import PI, Long, bisect, cell, pdf, romberg, solve, tail

_T = np.arange(-220, 221) / Long(20)
_LEVELS = 6


def _range_pdf(n, w):
    inside = tail(_T - w[:, None] / 2) - tail(_T + w[:, None] / 2)
    return n * (n - 1) / (2 * PI) * np.exp(-w * w / 4) * (np.exp(-_T * _T) * inside ** (n - 2)).sum(1) / 20


def _interpolated(values, place, points):
    """Lagrange's formula. `values` has half of the points beyond each end of the range of `place`."""
    below, total, near = np.floor(place).astype(int), 0, range(1 - points // 2, 1 + points // 2)
    gaps = {i: place - below - i for i in near}
    for j in near:
        weight = math.prod(gaps[i] for i in near if i != j) / math.prod(Long(j - i) for i in near if i != j)
        total = total + weight * values[below + j + points // 2]
    return total


@cache
def _range_cdfs(n):
    w = np.arange(-4, 16 * 256 + 5) / Long(256)
    return n * (pdf(_T) * (tail(_T) - tail(_T + w[:, None])) ** (n - 1)).sum(1) / 20


def _range_cdf(n, w):
    return _interpolated(_range_cdfs(n), np.minimum(w, 16) * 256, 8)


class MeanRange:
    def __init__(self, m, n, reach):
        """The mean is followed up to `reach`."""
        self.d2 = (1 - tail(_T) ** n - tail(-_T) ** n).sum() / 20
        self.step, self.lattices = Long(min(0.25, 2.0 ** (m - 6))), []
        for level in range(_LEVELS):
            step = self.step / 2**level
            one = _range_pdf(n, step * np.arange(int((reach + 12) / self.step) * 2**level + 1)) * step
            one[0] /= 2
            total, most = np.ones(1, dtype=Long), int(m * reach / self.step) * 2**level + 1
            for bit in bin(m)[2:]:
                total = np.convolve(total, total)[:most]
                total = np.convolve(total, one)[:most] if bit == "1" else total
            self.lattices.append(total)
        self.step /= m
        self._means = self.step / 2 ** (_LEVELS - 1) * np.arange(self.lattices[-1].size)

    def average(self, function):
        values = np.concatenate([function(part) for part in np.array_split(self._means, 20)])
        return romberg([p @ values[:: 2 ** (_LEVELS - 1 - level)][: p.size] for level, p in enumerate(self.lattices)])

    @cache  # noqa: B019
    def _cdfs(self):
        coarse = romberg([(np.cumsum(p) - p / 2)[:: 2**level] for level, p in enumerate(self.lattices)])
        return np.r_[np.zeros(12, dtype=Long), coarse, np.ones(13, dtype=Long)]

    def cdf(self, mean):
        return _interpolated(self._cdfs(), np.minimum(mean / self.step, self.lattices[0].size - 1), 24)


def _signal(a, c):
    return tail(c - a) + tail(c + a)


def _centres(m, shift, step):
    x = Long(step) * np.arange(-int(10 / m**0.5 / step + shift / step), int(10 / m**0.5 / step) + 1)
    return shift + x, pdf(x * np.sqrt(Long(m))) * np.sqrt(Long(m)) * Long(step)


@cache
def _half_widths(m, shift, arl):
    """For each place of the centre line, the half-width that gives this run length; and the places' weights."""
    a, weights = _centres(m, shift, min(1 / 64, 0.05 / m**0.5))
    return bisect(lambda c: 1 / arl - _signal(a, c), np.zeros_like(a), np.abs(a) + 12, 68), weights


def _share_below(law, m, k, shift, arl):
    widths, weights = _half_widths(m, shift, arl)
    return weights @ law.cdf(widths / k * law.d2)


def estimated(m, n, k, reach):
    """Without a reach, the mean range is so nearly constant that its Fourier series will do."""
    law = MeanRange(m, n, reach) if reach else laws.mean_range(m, n)
    for text in ("0", "0.4", "1.5") if n < 1000 else ("0", "0.001"):
        command, shift, scale = (
            f"oc -m {m} -n {n} -k {k} --shift {text}",
            Long(text) * np.sqrt(Long(n)),
            Long(k) / law.d2,
        )
        a, weights = _centres(m, shift, min(0.2 / float(scale * (reach or 2 * law.d2)), 0.4 / m**0.5))
        for name, function in (("beta", lambda p: 1 - p), ("arl", lambda p: 1 / p)):
            value = law.average(lambda r: function(_signal(a, scale * r[:, None])) @ weights)
            yield cell("estimated", command, name, value)
        for share in ("05", "50", "95") if m >= 10 else ():
            arl = 1 + solve(lambda x: _share_below(law, m, Long(k), shift, 1 + x) - Long(share) / 100, 1e-9, 1e9)
            yield cell("estimated", f"{command} --spread", f"arl{share}", arl)


def guarded(m, n):
    law = MeanRange(m, n, 9 if m < 50 else 6)
    for arl0, confidence in product(("20", "370", "100000"), ("0.2", "0.9", "0.999")):
        k = solve(lambda k: 1 - _share_below(law, m, k, Long(0), Long(arl0)) - Long(confidence), 1, 20)
        command = f"oc -m {m} -n {n} --arl0 {arl0} --confidence {confidence}"
        yield cell("guarded", command, "k", k)
        yield cell("guarded", command, "A2", k / (law.d2 * np.sqrt(Long(n))))


def guarded_at_the_ends(m, n):
    law = laws.mean_range(m, n)
    for arl0, confidence in product(("1.01", "370", "1e12"), ("0.000001", "0.5", "0.999999")):
        k = np.exp(solve(lambda y: 1 - _share_below(law, m, np.exp(y), Long(0), Long(arl0)) - Long(confidence), -9, 12))
        yield cell("guarded", f"oc -m {m} -n {n} --arl0 {arl0} --confidence {confidence}", "k", k)


def short_run(m, n):
    law, sd = MeanRange(m, n, 6 + 14 / m**0.5), np.sqrt(Long(m + 1) / (m * n))
    for alpha in ("0.3", "0.05", "0.002") if m > 2 else ("0.4", "0.2", "0.1"):
        tails = {
            "A2_short": lambda x: law.average(lambda r: tail(x * r / sd)),
            "D3_short": lambda x: law.average(lambda r: _range_cdf(n, x * r)),
            "D4_short": lambda x: 1 - law.average(lambda r: _range_cdf(n, x * r)),
        }
        for name, beyond in tails.items():
            value = solve(lambda x: np.log(max(beyond(x), 1e-30) / Long(alpha) * 2), 1e-4, 16)
            yield cell("short-run", f"factors -n {n} -m {m} -c short-run --alpha {alpha}", name, value)


def counts(chart, n, rate):
    """Every term is summed, and each count is tested against the limits by squaring."""
    mp.mp.dps = 60
    mean, is_binomial = n * Fraction(rate), chart in ("p", "np")
    variance = mean * (1 - Fraction(rate)) if is_binomial else mean
    inside = [x for x in range(n + 1 if is_binomial else int(2 * mean) + 20) if (x - mean) ** 2 <= 9 * variance]
    for ratio in ("0.6", "1", "1.05", "1.6"):
        p = mp.mpf(rate) * mp.mpf(ratio)
        if is_binomial:
            beta = mp.fsum(mp.binomial(n, x) * p**x * (1 - p) ** (n - x) for x in inside)
        else:
            beta = mp.fsum(mp.exp(-n * p) * (n * p) ** x / mp.factorial(x) for x in inside)
        command = f"oc --chart {chart} {f'-n {n} ' * (chart != 'c')}--rate {rate} --ratio {ratio}"
        yield cell("counts", command, "beta", beta)
        yield cell("counts", command, "arl", 1 / (1 - beta))


_ESTIMATED = [(2, 25, "3", 22), (4, 5, "3", 44), (6, 3, "2", 16), (10, 10, "3", 9), (18, 2, "3", 12), (25, 5, "3", 7)]
_ESTIMATED += [(12, 4, "1.5", 8), (30, 8, "4.5", 8), (50, 3, "2.5", 5), (100, 5, "3", 5), (15, 30, "3", 8)]
_BINOMIAL = [(5, "0.1"), (50, "0.2"), (100, "0.1"), (400, "0.5"), (3000, "0.001"), (1000000, "0.002")]
_ESTIMATED += [(10000, 2, "3", 0), (10000, 10**6, "3", 0), (1000, 1000, "2", 0), (100, 10**6, "3", 0)]
JOBS = [
    *((guarded_at_the_ends, *case) for case in product((2, 10000), (2, 10**6))),
    *((estimated, *case) for case in _ESTIMATED),
    *((guarded, *case) for case in ((10, 4), (15, 20), (25, 2), (25, 5), (60, 3), (120, 8))),
    *((short_run, *case) for case in product((1, 3, 10, 25), (2, 5, 15))),
    *((counts, ("p", "np")[k % 2], *case) for k, case in enumerate(_BINOMIAL)),
    *((counts, "c", 1, rate) for rate in ("0.01", "4", "9", "16", "2500")),
    *((counts, "u", *case) for case in ((5, "1.6"), (40, "0.3"), (1000, "7"))),
]
