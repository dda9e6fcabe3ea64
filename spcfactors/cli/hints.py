"""The command that a newcomer meant by `spcfactors d2 5` or `spcfactors factors d2 5`."""

import re
from collections.abc import Sequence
from itertools import takewhile

from spcfactors.catalogue.factors import FACTORS, SETS
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS
from spcfactors.inputs import quoting

_SIZES = re.compile(r"(?:n=)?(\d[\d:,.-]*)")
_WITHOUT_SIZES = ("normal-cdf", "audit")


def _factors(word: str) -> list[str]:
    """The factors or sets that a word names, or none. Case is put right only where one alone has those letters."""
    names = []
    for part in word.split(","):
        alike = [name for name in (*FACTORS, *SETS) if name.lower() == part.lower()]
        if part not in alike and len(alike) != 1:
            return []
        names.append(part if part in alike else alike[0])
    return names


def meant(command: str | None, words: Sequence[str]) -> str:
    """A sentence that suggests the command, or an empty string. `words` start with those that belong to no option."""
    loose = list(takewhile(lambda word: not word.startswith("-"), words))
    sizes = [found[1] for word in loose if (found := _SIZES.fullmatch(word))]
    names = [word for word in loose if not _SIZES.fullmatch(word)]
    statistic = next((entry for entry in STATISTICS if [entry.name] == names), None)
    test = next((entry for entry in TESTS if [entry.name] == names), None)
    size_flag = "-n"
    if names and all(map(_factors, names)) and command in (None, "factors"):
        start = ["factors", "-c", ",".join(name for word in names for name in _factors(word))]
    elif test and command in (None, "critical-values"):
        start, size_flag = ["critical-values", "--test", test.name], "-m" if "m" in test.sizes else "-n"
    elif statistic and command in (None, "percentiles"):
        start = ["percentiles", "--statistic", statistic.name]
        size_flag = "-n" if "n" in statistic.rows.value else "--df"
    elif sizes and not names and command not in _WITHOUT_SIZES:
        start = [command or "factors"]
    else:
        return ""
    line = [*start, *([size_flag, ",".join(sizes)] if sizes else []), *words[len(loose) :]]
    return f" Did you mean `spcfactors {quoting.joined(line)}`?"
