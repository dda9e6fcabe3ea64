"""`spcfactors d2 7`, which is short for `spcfactors factors -c d2 -n 7`."""

import re
from collections.abc import Collection, Sequence
from itertools import takewhile

from spcfactors.catalogue.factors import FACTORS, OTHER_SPELLINGS, SETS
from spcfactors.messages import notes

NUMBERS = re.compile(r"(?:[nN]=)?(\.?\d[\d:,.()%-]*)")


def loose_words(words: Sequence[str]) -> list[str]:
    """The words before the first option."""
    return list(takewhile(lambda word: not word.startswith("-"), words))


def columns_named(words: Sequence[str]) -> str:
    """Return the factors or sets that the words name, or an empty string. Case is corrected only if unambiguous."""
    names = []
    for part in ",".join(words).split(","):
        alike = [name for name in (*FACTORS, *SETS, *OTHER_SPELLINGS) if name.lower() == part.lower()]
        if part and part not in alike and len(alike) != 1:
            return ""
        names += [part] if part in alike else alike
    return ",".join(OTHER_SPELLINGS.get(name, name) for name in names)


def expanded(words: Sequence[str]) -> list[str] | None:
    """The long form of a command line that starts with a factor or a set, or None if it does not."""
    loose = loose_words(words)
    names = list(takewhile(lambda word: not NUMBERS.fullmatch(word), loose))
    sizes = [found[1].strip(",") for word in loose[len(names) :] if (found := NUMBERS.fullmatch(word))]
    if len(names) + len(sizes) < len(loose) or not (columns := columns_named(names)):
        return None
    return ["factors", "-c", columns, *(["-n", ",".join(sizes)] if sizes else []), *words[len(loose) :]]


def note_small_letters(columns: Collection[str]) -> None:
    """Point out a d3 or a d4 that may have been meant for the range chart's D3 or D4."""
    is_for_a_chart = "d2" not in columns or "A2" in columns
    for name, what, limit in (
        ("d3", "the standard deviation of the range", "lower"),
        ("d4", "the median range", "upper"),
    ):
        if name in columns and is_for_a_chart and not {"D3", "D4"}.intersection(columns):
            notes.add(f"Note: {name} is {what}. For the range chart's {limit} limit, ask for {name.upper()}.")
