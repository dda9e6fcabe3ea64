"""The list syntax: 5, 2,3,5, 2:25, 0:3:0.5, 2-25, 2..25 and 2(1)20(2)40, as exact decimals."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from spcfactors.inputs import decimals, domains
from spcfactors.inputs.decimals import EXACT, shortened, show
from spcfactors.inputs.domains import MAX_CELLS, Domain, Whole
from spcfactors.messages.errors import InputError


class _Progression(NamedTuple):
    start: Decimal
    step: Decimal
    length: int


def _progression(start: Decimal, end: Decimal, step: Decimal, domain: Domain, text: str) -> _Progression:
    domain(start)
    domain(end)
    if not all(number.is_finite() for number in (start, end, step)):
        raise InputError(f"{shortened(text)} has no end; list inf on its own, as in 1:30,inf")
    if not step:
        raise InputError(f"the step in {shortened(text)} is zero")
    if start != end and (end < start) != (step < 0):
        raise InputError(
            f"{shortened(text)} is empty; to count {'down' if end < start else 'up'}, use a step of {show(-step)}"
        )
    return _Progression(start, step, int(EXACT.divide_int(EXACT.subtract(end, start), step)) + 1)


def _progressions(item: str, domain: Domain) -> list[_Progression]:
    if dashed := re.fullmatch(r"([0-9]+)\s*(?:-|\.\.|\N{EN DASH})\s*([0-9]+)", item):
        item = f"{dashed[1]}:{dashed[2]}"
    if ":" in item:
        numbers = [domains.parse(part, domain) if part else None for part in item.split(":")]
        start, end, step = (*numbers, Decimal(1))[:3]
        if len(numbers) > 3 or start is None or end is None or step is None:
            raise InputError(f"write a range as START:END or START:END:STEP, not {shortened(item)}")
        return [_progression(start, end, step, domain, item)]
    if "(" not in item:
        domain(number := domains.parse(item, domain))
        return [_Progression(number, Decimal(0), 1)]
    if not re.fullmatch(r"[^()]+(\([^()]+\)[^()]+)+", item):
        raise InputError(f"write this as START(STEP)END, as in 2(1)20(2)40, not {shortened(item)}")
    parts = [domains.parse(part, domain) for part in re.split("[()]", item)]
    runs = []
    for (start, end), step in zip(pairwise(parts[::2]), parts[1::2], strict=True):
        runs.append(run := _progression(start, end, step, domain, item))
        if EXACT.fma(run.length - 1, step, start) != end:
            raise InputError(f"in {shortened(item)}, steps of {show(step)} from {show(start)} miss {show(end)}")
    return runs


def _runs(text: str, domain: Domain) -> list[_Progression]:
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise InputError(f"{shortened(text)} has an empty entry")
    if any(re.fullmatch(r"0[0-9]+", item) for item in items[1:]):
        raise InputError(
            f"commas separate the entries of {shortened(text)}; write decimals with a point, and no thousands"
        )
    return [run for item in items for run in _progressions(item, domain)]


def ranges(text: str, domain: Whole) -> list[range]:
    """Read a list of whole numbers without expanding it, so that it may be of any length."""
    runs = _runs(text, domain)
    for start, step, length in runs:
        domain(start + step * (length > 1))
    return [range(int(start), int(start + length * (step or 1)), int(step) or 1) for start, step, length in runs]


def parse(text: str, domain: Domain) -> list[int | Decimal]:
    """Read a list, and return its values in the order asked, each once.

    The length is checked before anything is expanded.
    """
    runs = _runs(text, domain)
    if (count := sum(run.length for run in runs)) > MAX_CELLS:
        raise InputError(f"{shortened(text)} has {count:,} values, and a table's limit is {MAX_CELLS:,} cells")
    values: list[int | Decimal] = []
    for start, step, length in runs:
        if length == 1:
            values.append(domain(start))
        elif isinstance(domain, Whole):
            domain(start + step)
            values += range(int(start), int(start + length * step), int(step))
        else:
            values += [domain(decimals.bounded(EXACT.fma(k, step, start))) for k in range(length)]
    return list(dict.fromkeys(values))
