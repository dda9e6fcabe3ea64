"""A first look at a text's decimals, at the speed of NumPy. Most files end here."""

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from spcfactors.audit.by_value import lower_limits
from spcfactors.audit.by_value.obliging import may_hold_a_named_map
from spcfactors.audit.by_value.seeding import seeds
from spcfactors.audit.thresholds import BLOCK, OVERLAP
from spcfactors.numerics.tools.arrays import Floats, Ints

_DECIMAL_COMMA = re.compile(rb",(?<=\d,)\d{2,}[ \t]*(?:[;|\t<&\"\r\n]|$)")
_WHOLE_DIGITS, _PLACES = 4, 5
_MARGIN = b" " * (_PLACES + 1)


def _decimals(block: bytes, mark: str) -> tuple[Floats, Ints]:
    """The value of each decimal number in a block, cut to a few places, and how many places that is."""
    codes = np.frombuffer(_MARGIN + block + _MARGIN, dtype=np.uint8)
    digits = codes - np.uint8(ord("0"))  # anything else wraps round to more than 9
    marks = np.flatnonzero(codes == ord(mark))
    marks = marks[digits[marks + 1] <= 9]
    values, places = np.zeros(marks.size), np.zeros(marks.size, dtype=np.int64)
    for direction, count in ((1, _PLACES), (-1, _WHOLE_DIGITS)) if marks.size > 1 else ():
        unbroken = np.ones(marks.size, dtype=bool)
        for k in range(1, count + 1):
            digit = digits[marks + direction * k]
            unbroken &= digit <= 9
            values += digit * unbroken * 10.0 ** (-k if direction > 0 else k - 1)
            places += unbroken & (direction > 0)
    return values, places


def _is_promising(block: bytes, mark: str) -> bool:
    if mark == "," and not _DECIMAL_COMMA.search(block):
        return False
    values, places = _decimals(block, mark)
    if values.size > 1 and (seeds(values, places) or may_hold_a_named_map(block)):
        return True
    return values.size > 0 and lower_limits.may_be_in(block)


def promising_windows(file: BinaryIO) -> Iterator[bytes]:
    """Yield each block of text that has a seed, with its two neighbours, so that a large file is never held whole."""
    before, block = b"", file.read(BLOCK)
    while block:
        after = file.read(BLOCK)
        if any(_is_promising(block + after[:OVERLAP], mark) for mark in ".,"):
            yield before + block + after
        before, block = block, after


def promising_parts(text: str, mark: str) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of each group of blocks that have seeds, with a block to either side."""
    parts: list[list[int]] = []
    for start in range(0, len(text), BLOCK):
        if _is_promising(text[start : start + BLOCK + OVERLAP].encode("utf-8", "replace"), mark):
            if not parts or start - BLOCK > parts[-1][1]:
                parts.append([max(0, start - BLOCK), 0])
            parts[-1][1] = min(len(text), start + 2 * BLOCK)
    for start, stop in parts:
        if start:
            start = text.find("\n", start, start + OVERLAP) + 1 or start
        if stop < len(text):
            stop = text.rfind("\n", stop - OVERLAP, stop) + 1 or stop
        yield start, stop
