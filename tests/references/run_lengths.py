"""Runs rules by carrying each plain history forward, with its density at Gauss nodes; the CUSUM and the EWMA."""

import re
from functools import cache
from itertools import product

import mpmath as mp
import numpy as np

from tests.references.extended import Long, cell, long, tail
from tests.references.precise_inference import nystrom

NELSON = "2of3+4of5+9run+6trend+14alternating+15within+8outside"
ZONES = (-3, -2, -1, 1, 2, 3)


def _after(word, memory, zone, way):
    """What a test remembers after a point, or None if it signals. `way` is 1, -1, or 0 for the first point."""
    count, kind = re.fullmatch(r"(\d+)(\D+)\d*", word).groups()
    count, side = int(count), 1 if zone > 0 else -1
    if kind == "of":
        beyond, window = {2: (3, 3), 4: (2, 5)}[count]
        recent = (*(memory or ()), side * (abs(zone) >= beyond))[-window:]
        return None if max(recent.count(1), recent.count(-1)) >= count else recent[1 - window :]
    if kind in ("within", "outside"):
        length = ((memory or 0) + 1) * ((abs(zone) == 1) == (kind == "within"))
        return None if length >= count else length
    sign, (last, length) = side if kind == "run" else way, memory or (0, 0)
    goes_on = sign == (-last if kind == "alternating" else last)
    length = length + 1 if goes_on else 1
    return None if sign and length >= count - (kind != "run") else (sign, length * bool(sign))


@cache
def _states(scheme):
    """For each state, the next after a point in each zone, and last after a rise within its own."""
    words, after = list(filter(None, scheme.split("+"))), cache(_after)
    states, table = [(None, (None,) * len(words))], []
    numbers = {states[0]: 0}
    for last, memories in states:
        ways = [(zone, 0 if last is None else 1 if zone > last else -1) for zone in ZONES] + [(last or 1, 1)]
        for zone, way in ways:
            later = zone, tuple(after(word, memory, zone, way) for word, memory in zip(words, memories, strict=True))
            if None not in later[1] and later not in numbers:
                numbers[later] = len(states)
                states.append(later)
            table.append(numbers.get(later, -1))
    return np.array([ZONES.index(last or 1) for last, _ in states]), np.array(table).reshape(-1, 7)


@cache
def _rule(degree):
    """Weights on (0, 1), and the matrix that integrates from 0 to each node."""
    with mp.workdps(80):
        nodes, weights = zip(*mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(degree, 260), strict=True)
        x = [(1 + node) / 2 for node in nodes]
        powers = mp.matrix([[u**k for k in range(len(x))] for u in x])
        partial = mp.matrix([[u ** (k + 1) / (k + 1) for k in range(len(x))] for u in x]) * powers**-1
        return np.array([long(w / 2) for w in weights]), np.array([list(map(long, row)) for row in partial.tolist()])


def _run_length(scheme, k, shift):
    (zone, table), (weights, partial) = _states(scheme), _rule(3 if "run" in scheme else 4)
    chances = -np.diff(tail(np.arange(-3, 4) * Long(k) / 3 - Long(shift)))
    beyond = tail(Long(k) - Long(shift)) + tail(Long(k) + Long(shift))
    density = np.zeros((len(zone) + 1, len(weights)), dtype=Long)  # the last row is the signal
    np.add.at(density, table[0, :6], chances[:, None])
    total, hazards = Long(1), []
    while True:
        density = density[:-1]
        mass, rising = density @ weights, density @ partial.T
        flat, later = np.zeros(len(zone) + 1, dtype=Long), np.zeros((len(zone) + 1, len(weights)), dtype=Long)
        np.add.at(flat, table[:, :6], mass[:, None] * chances)
        np.add.at(later, table[:, 6], chances[zone, None] * rising)
        np.add.at(later, table[np.arange(len(zone)), zone], -chances[zone, None] * rising)
        density, alive = later + flat[:, None], mass.sum()
        hazards.append(beyond + density[-1] @ weights / alive)
        if alive < 1e-22 or (len(hazards) > 60 and np.ptp(hazards[-20:]) < 3e-17 * hazards[-1]):
            return total + alive / hazards[-1]
        total += alive


def rules(group, scheme, cases):
    name = "nelson" if scheme == NELSON else scheme
    for k, shift in cases:
        yield cell(group, f"runs-rules --rules {name} -k {k} --shift {shift}", "arl", _run_length(scheme, k, shift))


def cusum(k):
    mp.mp.dps = 45
    for h, shift in product(("0.5", "5", "16"), ("-0.5", "0", "1", "4")):
        value = nystrom(0, mp.mpf(h), lambda s: s - mp.mpf(k), mp.mpf(shift), True, 6 if h == "16" else 5)
        yield cell("run lengths", f"cusum -k {k} -H {h} --sides 1 --shift {shift}", "arl", value)


def ewma(text):
    mp.mp.dps = 45
    weight = mp.mpf(text)
    for limit, shift in product(("1", "2.7", "4"), ("0", "0.75", "3")):
        half = mp.mpf(limit) / mp.sqrt(weight * (2 - weight))
        value = nystrom(-half, half, lambda s: s * (1 - weight), mp.mpf(shift), False, 6 if half > 6 else 5)
        yield cell("run lengths", f"ewma --lambda {text} -k {limit} --shift {shift}", "arl", value)


_CASES = list(product(("1.5", "3", "4.5"), ("0", "0.5", "1.5", "4")))
_WITH_MOVES = "3trend 6trend 10trend 4alternating 14alternating 5trend+9alternating 7run+7trend 2of3+4of5+8run+6trend"
JOBS = [
    *((rules, "trends", NELSON, [case]) for case in product(("2.5", "3"), ("0", "1", "2.5"))),
    *((rules, "trends", scheme, _CASES) for scheme in _WITH_MOVES.split()),
    *((rules, "run lengths", scheme, _CASES) for scheme in ("2of3", "2of3+4of5+8run", "9run+15within+8outside")),
    *((cusum, k) for k in ("0", "0.5", "1.5")),
    *((ewma, weight) for weight in ("0.05", "0.2", "0.5", "0.9")),
]
