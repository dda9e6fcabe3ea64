"""Command lines spelt so that sh, cmd.exe and PowerShell all read the same words."""

import re
import shlex
from collections.abc import Iterable

_PLAIN = re.compile(r"(?!@)[\w@%+=:,./-]+", re.ASCII)
# What one of the three shells would still act on inside double quotes. PowerShell takes curly quotes for straight ones.
_LIVE = re.compile(r"""["$`!“”„]|%.*%|\\(\\|$)|^$""")


def quoted(word: str) -> str:
    """The word as any of the shells takes it, or else as sh does."""
    if _PLAIN.fullmatch(word):
        return word
    return shlex.quote(word) if _LIVE.search(word) else f'"{word}"'


def joined(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))


def parted(command: str, places: str) -> str:
    """The same command with an empty pair of quotes at each place that a pattern finds, such as inside `*/`.

    Only sh drops such a pair, so a command that needs one is spelt for sh.
    """
    return re.sub(places, "''", shlex.join(shlex.split(command))) if re.search(places, command) else command
