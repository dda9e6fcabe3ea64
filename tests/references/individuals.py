"""The individuals chart, and intervals from subgroups. Each reading is put on a lattice, and Romberg's method takes
the lattice's step to zero.
"""

from functools import cache
from itertools import product

import mpmath as mp
import numpy as np

from tests.references import laws
from tests.references.charts import _centres, _share_below, _signal
from tests.references.extended import PI, Long, cell, pdf, range_rule, romberg, sd_rule, solve, tail
from tests.references.run_lengths import ZONES, _states

_D2 = 2 / np.sqrt(PI)


def _cell_run_length(scheme, k, width, shift, per_zone):
    """Two points in one cell are as likely to rise as to fall, and two just W apart to signal as not."""
    zone, table = _states(scheme)
    step = Long(k) / 3 / per_zone
    chances = -np.diff(tail(step * np.arange(-3 * per_zone, 3 * per_zone + 1) - Long(shift)))
    apart, band = np.subtract.outer(*[np.arange(chances.size)] * 2).T, round(float(Long(width) / step))
    allowed = (np.sign(band - np.abs(apart)) + 1) / Long(2) * chances
    rises, cells = (np.sign(apart) + 1) / Long(2), np.arange(chances.size).reshape(6, -1)
    mass = np.zeros((len(zone) + 1, per_zone), dtype=Long)  # the last row is the signal
    np.add.at(mass, table[0, :6], chances[cells])
    total, hazards = Long(1), []
    while True:
        mass, later = mass[:-1], np.zeros_like(mass)
        for source, target in product(range(len(ZONES)), repeat=2):
            here, block = zone == source, np.ix_(cells[source], cells[target])
            if source == target:
                np.add.at(later, table[here, 6], mass[here] @ (allowed[block] * rises[block]))
            np.add.at(
                later, table[here, target], mass[here] @ (allowed[block] * (1 - rises[block] * (source == target)))
            )
        alive = mass.sum()
        hazards.append(1 - later[:-1].sum() / alive)
        if alive < 1e-22 or (len(hazards) > 20 and np.ptp(hazards[-8:]) < 1e-18):
            return total + alive / hazards[-1]
        total, mass = total + alive, later


def moving_range_rules(scheme):
    for (k, width), shift in product(
        (("3", "3.5"), ("3", "1"), ("1.5", "2.25"), ("4.5", "3")), ("0", "0.5", "1", "2", "4")
    ):
        levels = range(1, 8 if k == "4.5" and scheme in _WITH_MR[:2] else 7)
        value = romberg([_cell_run_length(scheme, k, width, shift, 2**level) for level in levels])
        name = f"{scheme}+mr@{width}".removeprefix("+")
        yield cell("mr", f"runs-rules --rules {name} -k {k} --shift {shift}", "arl", value)


class FewReadings:
    """The mean moving range, from the joint lattice of the last reading and the sum so far. It has no cdf."""

    d2 = _D2

    def __init__(self, m, most):
        """The sum is followed up to `most`."""
        self._lattices = []
        for per_unit in (2, 4, 8, 16, 32, 64):
            weights = pdf(np.arange(-11 * per_unit, 11 * per_unit + 1) / Long(per_unit)) / per_unit
            joint = np.zeros((weights.size, most * per_unit), dtype=Long)
            joint[:, 0] = weights
            for _ in range(m - 1):
                from_below = joint.copy()
                for row in range(1, weights.size):
                    from_below[row, 1:] += from_below[row - 1, :-1]
                joint = (from_below + from_below[::-1] - joint) * weights[:, None]
            self._lattices.append(joint.sum(0))
        self._means = np.arange(most * 64) / Long(64 * (m - 1))

    def average(self, function):
        values = function(self._means)
        return romberg([p @ values[:: values.size // p.size] for p in self._lattices])


@cache
def many_readings(m):
    """The mean moving range of 20 readings or more, by its characteristic function."""
    r = m - 1

    def log_on_lattice(t, per_unit):
        x = np.arange(-19 * per_unit // 2, 19 * per_unit // 2 + 1) / Long(per_unit)
        wave, weights = np.exp(1j * t[:, None] / r * x), pdf(x) / per_unit
        mass, total = weights + 0 * wave, 0
        for _ in range(min(r, 60)):
            from_below = np.cumsum(mass / wave, axis=1) * wave
            mass = (from_below + from_below[:, ::-1] - mass) * weights
            growth = mass.sum(1)
            mass, total = mass / growth[:, None], total + np.log(growth)
        return total + (r - min(r, 60)) * np.log(growth)

    def characteristic(t):
        if m < 40:  # it reaches frequencies at which the lattices' logarithms are on different branches
            return romberg([np.exp(log_on_lattice(t, 2**level) - 1j * t * _D2) for level in range(3, 10)])
        return np.exp(romberg([log_on_lattice(t, 2**level) for level in range(1, 8)]) - 1j * t * _D2)

    return laws.Inverted(_D2, max(-_D2, -10 / r**0.5), 19 / r**0.5, characteristic, 130 if m < 40 else 56)


def _averages(m, law, k, names):
    for shift in ("0", "0.5", "2"):
        a, weights = _centres(m, Long(shift), min(0.02, 0.4 / m**0.5))
        for name in names:
            function = {"beta": lambda p: 1 - p, "arl": lambda p: 1 / p}[name]
            value = law.average(lambda r: function(_signal(a, Long(k) / _D2 * r[:, None])) @ weights)
            yield cell("individuals", f"oc -m {m} -n 1 -k {k} --shift {shift}", name, value)


def _intervals(options, law, readings):
    for estimate, confidence in (("0.4", "0.9"), ("1.33", "0.95"), ("2", "0.9999")):
        scale = 3 * np.sqrt(Long(readings))
        command, level = f"{options} --estimate {estimate} --sides 1 --confidence {confidence}", Long(confidence)
        for name, below in (("lower", 1 - level), ("upper", level)):
            value = solve(
                lambda c: law.average(lambda r: tail(scale * (Long(estimate) * r / law.d2 - c))) - below, -3, 15
            )
            yield cell("subgroups", f"intervals --of cpk {command}", name, value)
            point = solve(lambda r: law.cdf(r) - below, 1e-9, 20)
            yield cell("subgroups", f"intervals --of cp {command}", name, Long(estimate) * point / law.d2)
            other = "upper" if name == "lower" else "lower"
            yield cell(
                "subgroups", f"intervals --of sigma {options} --sides 1 --confidence {confidence}", other, 1 / point
            )


def few(m):
    law = FewReadings(m, 22 + 6 * m)
    yield from _averages(m, law, "0.5", ("beta", "arl") if m > 3 else ("beta",))
    yield from _averages(m, law, "1", ("beta",))


def many(m):
    law = many_readings(m)
    yield from _averages(m, law, "3", ("beta", "arl") if m > 1000 else ("beta",))
    for shift, share in product(("0", "1"), ("05", "50", "95")):
        value = 1 + solve(lambda x: _share_below(law, m, Long(3), Long(shift), 1 + x) - Long(share) / 100, 1, 1e6)
        yield cell("individuals", f"oc -m {m} -n 1 --shift {shift} --spread", f"arl{share}", value)
    for arl0, confidence in product(("20", "370", "1e6"), ("0.1", "0.9", "0.999")):
        k = solve(lambda k: 1 - _share_below(law, m, k, Long(0), Long(arl0)) - Long(confidence), 0.5, 30)
        yield cell("individuals", f"oc -m {m} -n 1 --arl0 {arl0} --confidence {confidence}", "A2", k / _D2)
    if m < 1000:
        yield from _intervals(f"-m {m} -n 1", law, m)


def subgroups(estimator, m, n):
    if estimator == "pooled":
        law = laws.Sd(m * (n - 1))
    else:
        law = laws.mean_of(m, *(range_rule(n) if estimator == "range" else sd_rule(n - 1, 0.02)))
        law.panels = 12 + n // 10  # Cpk's integrand steepens with the readings
    yield from _intervals(f"--estimator {estimator} -m {m} -n {n}", law, m * n)


def hotelling(p):
    """Each limit is a function of a point of the beta distribution."""
    mp.mp.dps = 40

    def share(left, alpha):
        low, high = mp.mpf(0), mp.mpf(1)
        for _ in range(90):
            middle = (low + high) / 2
            is_past = mp.betainc(mp.mpf(left) / 2, mp.mpf(p) / 2, 0, 1 - middle, regularized=True) < mp.mpf(alpha)
            low, high = (low, middle) if is_past else (middle, high)
        return low

    for m, n, alpha in product((p + 2, 3 * p + 20, 400), (1, 4), ("0.05", "0.0027", "1e-6")):
        for phase, others in ((1, m - 1), (2, m + 1)):
            if n == 1 and phase == 1:
                value = mp.mpf(m - 1) ** 2 / m * share(m - p - 1, alpha)
            else:
                left = m - p if n == 1 else m * n - m - p + 1
                x = share(left, alpha)
                value = x / (1 - x) * (mp.mpf((m + 1) * (m - 1)) / m if n == 1 else others * (n - 1))
            yield cell(
                "t2",
                f"critical-values --test t2:phase{phase} --variables {p} -m {m} -n {n} --alpha {alpha}",
                "value",
                value,
            )


_WITH_MR = ("", "2of3", "4trend", "5run+5alternating", "3outside+4trend")
JOBS = [
    *((few, m) for m in (2, 3, 5, 8)),
    *((many, m) for m in (24, 60, 500, 10000)),
    *((moving_range_rules, scheme) for scheme in _WITH_MR),
    *(
        (subgroups, *case)
        for case in (("range", 25, 5), ("range", 2, 1000), ("sd", 60, 2), ("sd", 10, 30), ("pooled", 40, 6))
    ),
    *((hotelling, p) for p in (1, 2, 7, 40)),
]
