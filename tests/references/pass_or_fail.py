"""Sampling plans, limits for a proportion, and parts per million: plain sums and bisection, in 60 digits."""

import random

import mpmath as mp
from mpmath import mpf

from tests.references.extended import cell


def _at_most(n, c, p):
    return mp.fsum(mp.binomial(n, k) * p**k * (1 - p) ** (n - k) for k in range(c + 1))


def _falling_root(function, low, high):
    for _ in range(110):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return low


def _rate(n, c, probability):
    odds = mp.exp(_falling_root(lambda y: _at_most(n, c, 1 / (1 + mp.exp(-y))) - probability, mpf(-60), mpf(60)))
    return odds / (1 + odds)


def _sample(draw):
    n = round(10 ** draw.uniform(0, 6))
    return n, min(n - 1, round(10 ** draw.uniform(-0.5, 2)))


def curves():
    mp.mp.dps, draw = 60, random.Random(1)
    for _ in range(110):
        n, c = _sample(draw)
        rate = f"{min(0.999, (c + 1) / n * 10 ** draw.uniform(-1, 0.6)):.3g}"
        command = f"oc -n {n} --accept {c} --rate {rate}"
        yield cell("plan-curve", command, "p_accept", _at_most(n, c, mpf(rate)))
        lot = n + round(n * 10 ** draw.uniform(-2, 2.9))
        bad = int(mp.floor(mpf(rate) * lot + mpf(0.5) + mpf("1e-40")))
        terms = (mp.binomial(bad, k) * mp.binomial(lot - bad, n - k) for k in range(c + 1))
        yield cell("lot-curve", f"{command} --lot {lot}", "p_accept", mp.fsum(terms) / mp.binomial(lot, n))


def rates():
    mp.mp.dps, draw = 60, random.Random(2)
    for _ in range(110):
        (n, c), level = _sample(draw), draw.choice(["1e-15", "0.001", "0.1", "0.5", "0.95", "0.999999999999"])
        yield cell("plan-rate", f"oc -n {n} --accept {c} --p-accept {level}", "rate", _rate(n, c, mpf(level)))
        command, missed = f"intervals --of proportion -n {n} --failures {c + 1} --confidence {level}", 1 - mpf(level)
        yield cell("proportion", command, "lower", _rate(n, c, 1 - missed / 2))
        yield cell("proportion", command.replace(f"s {c + 1}", f"s {c}"), "upper", _rate(n, c, missed / 2))


def designs():
    """Every n in turn, with the smallest c that the producer's risk allows."""
    mp.mp.dps, draw = 60, random.Random(3)
    for _ in range(30):
        good = f"{10 ** draw.uniform(-2.5, -0.7):.2g}"
        bad, n, c = f"{float(good) * draw.uniform(2.5, 4.9):.2g}", 0, 0
        while not n or _at_most(n, c, mpf(bad)) > mpf("0.1"):
            n += 1
            c += 1 - _at_most(n, c, mpf(good)) > mpf("0.05")
        found = {"n": n, "accept": c, "alpha": 1 - _at_most(n, c, mpf(good)), "beta": _at_most(n, c, mpf(bad))}
        yield from (cell("least-plan", f"oc --aql {good} --rql {bad}", name, mpf(x)) for name, x in found.items())


def sizes():
    mp.mp.dps, draw = 60, random.Random(4)
    for _ in range(110):
        failures, sides = draw.randrange(30), draw.choice([1, 2])
        share, level = (draw.choice(["0.51", "0.8", "0.95", "0.999", "0.9999999"]) for _ in range(2))

        def shortfall(n, failures=failures, sides=sides, share=share, level=level):
            return _at_most(int(n), failures + sides - 1, 1 - mpf(share)) - (1 - mpf(level))

        n = int(_falling_root(shortfall, mpf(0), mpf(10) ** 12) + mpf("1e-9"))
        command = f"tolerance --method distribution-free --coverage {share} --confidence {level} --sides {sides}"
        yield cell("size-with-failures", f"{command} --failures {failures}", "n", mpf(n))
        for size in (n, n + 7) if n < 999_000 else ():
            most = next(f for f in range(failures, 99) if shortfall(size, f + 1) > 0)
            yield cell("failures-allowed", f"{command} -n {size}", "failures", mpf(most))


def parts_per_million():
    mp.mp.dps, draw = 60, random.Random(5)
    for _ in range(110):
        ppm, shift, sides = f"{10 ** draw.uniform(-12, 5.99):.4g}", draw.choice(["0", "1.5", "7"]), draw.choice([1, 2])

        def excess(z, ppm=ppm, shift=shift, sides=sides):
            return mp.ncdf(mpf(shift) - z) + (sides - 1) * mp.ncdf(-mpf(shift) - z) - mpf(ppm) / 10**6

        z, command = _falling_root(excess, mpf(-9), mpf(30)), f"normal-cdf --ppm {ppm} --shift {shift} --sides {sides}"
        yield cell("sigma-level", command, "z", z)
        yield cell("sigma-level", command, "cpk", (z - mpf(shift)) / 3)
        cpk = f"{draw.uniform(0, 5):.2f}"
        yield cell(
            "ppm-at-cpk", f"normal-cdf --cpk {cpk} --sides {sides}", "ppm", sides * 10**6 * mp.ncdf(-3 * mpf(cpk))
        )


JOBS = [(job,) for job in (curves, rates, designs, sizes, parts_per_million)]
