"""Command lines spelt so that sh, cmd.exe and PowerShell all read the same words."""

import re
import shlex
from collections.abc import Iterable

_PLAIN = re.compile(r"(?!@)[\w@%+=:,./-]+", re.ASCII)
# What one of the three shells would still act on inside double quotes. PowerShell takes curly quotes for straight ones.
_LIVE = re.compile(r"""["$`!“”„]|%.*%|\\(\\|$)|^$""")


def quoted(word: str) -> str:
    """Quote a word so that sh, cmd.exe and PowerShell all accept it, or for sh alone if that is impossible."""
    if _PLAIN.fullmatch(word):
        return word
    return shlex.quote(word) if _LIVE.search(word) else f'"{word}"'


def joined(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))


def split_at(command: str, places: str) -> str:
    """Insert an empty pair of quotes in a command wherever a pattern matches, such as inside `*/`.

    Only sh drops such a pair, so a command that needs one is written for sh.
    """
    return re.sub(places, "''", shlex.join(shlex.split(command))) if re.search(places, command) else command
