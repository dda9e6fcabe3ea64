"""The exact correction of a command line: listed synonyms and plain misspellings, with every value in its place."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

import click

from spcfactors import commands
from spcfactors.catalogue.factors import OTHER_SPELLINGS, SETS
from spcfactors.catalogue.searching import LIKENESS, SHORTEST_MISSPELT
from spcfactors.catalogue.spellings import COMMAND_WORDS, FALSE_FRIENDS, OPTION_WORDS
from spcfactors.cli.shorthand import NUMBERS, columns_named, expanded
from spcfactors.commands.request import Request
from spcfactors.formats import FORMATS
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

_NUMBER = re.compile(r"[-+]?\.?\d.*|inf")


def _key(text: str) -> str:
    """Reduce a name to its letters and digits. A single letter keeps its case, since -n and -N differ."""
    bare = re.sub(r"[\W_]", "", text)
    return bare if len(bare) == 1 else bare.lower()


def _misspelt(word: str, known: Iterable[str]) -> str | None:
    """Return the one known name of which a word is a plain misspelling."""
    near = get_close_matches(word, [name for name in known if abs(len(name) - len(word)) < 2], 2, LIKENESS)
    return near[0] if len(near) == 1 and len(word) >= SHORTEST_MISSPELT else None


def _start(word: str, has_more: bool) -> list[str] | None:
    """Return the command that the first word stands for. A synonym with no options is left to the search."""
    names = {_key(name): name for name in commands.SUMMARIES}
    if name := names.get(_key(word)) or names.get(_misspelt(_key(word), names) or ""):
        return [name]
    synonyms = {_key(other): ours for ours, others in COMMAND_WORDS.items() for other in others.split()}
    return synonyms[_key(word)].split() if has_more and _key(word) in synonyms else None


def _flag(command: str, flags: Iterable[str], typed: str) -> str | None:
    spellings = {_key(flag): flag for flag in flags}
    listed: dict[str, str] = {}
    for place, others in OPTION_WORDS.items():
        owner, _, flag = place.rpartition(" ")
        if owner == command or (not owner and flag in flags):
            listed |= dict.fromkeys(map(_key, others.split()), flag)
    key = _key(typed)
    if key in listed or key in spellings:
        return listed.get(key) or spellings[key]
    return None if key in FALSE_FRIENDS else spellings.get(_misspelt(key, spellings) or "")


def _groups(words: Sequence[str]) -> list[list[str]]:
    """Group each option with the words after it. `n=5` and a leading `n 5` are options too."""
    groups: list[list[str]] = []
    for word in words:
        if re.match(r"--?[A-Za-z][\w.-]*=|[A-Za-z][\w.-]*=[-\d.]", word):
            groups.append(word.split("=", 1))
        elif attached := re.fullmatch(r"(-[A-Za-z])([\d.].*)", word):
            groups.append([attached[1], attached[2]])
        elif re.match(r"--?[A-Za-z]", word) or not groups:
            groups.append([word])
        else:
            groups[-1].append(word)
    return groups


def _options(command: str, words: Sequence[str]) -> list[str] | None:
    """Respell the options as this command has them, or return None if any word would lose its place."""
    parameters = {flag: p for p in commands.load(command).params if isinstance(p, click.Option) for flag in p.opts}
    line: list[str] = []
    typed_as: dict[click.Option, str] = {}
    for typed, *values in _groups(words):
        is_acceptance_number = (command, typed) == ("oc", "-c") and all(map(_NUMBER.fullmatch, values))
        flag = typed if typed in parameters and not is_acceptance_number else _flag(command, parameters, typed)
        if flag is None and _key(typed) in FORMATS and not values:
            flag, values = "-f", [_key(typed)]
        # Two spellings of one option may have been meant for two things.
        if flag is None or typed_as.setdefault(option := parameters[flag], typed) != typed:
            return None
        is_list = option.metavar == "NAMES" or (option.metavar == "LIST" and all(map(_NUMBER.fullmatch, values)))
        if is_list and values:
            values = [",".join(value.strip(",") for value in values)]
        if len(values) != (not option.is_flag):
            return None
        if (command, option.name) == ("factors", "columns"):
            values = [columns_named(values) or values[0]]
        line += [flag, *values]
    return line


def can_run(line: Sequence[str]) -> bool:
    """Whether a command line's options can be read, and ask for a table that is within the limits."""
    try:
        with notes.collecting():
            request = Request.of(*line)
            request.refuse_conflicts()
            if "-" not in line and not request.shared.check and isinstance(built := request.built(), Sequence):
                built[0].checked_rows()
    except (InputError, ArithmeticError):
        return False
    return True


def _short_form(words: Sequence[str]) -> list[str] | None:
    """Expand a line that starts with factors or with a set, however the set is punctuated."""
    if words[0] == "factors" and words[1:] and columns_named(words[1:2]):
        words = words[1:]
    sets = {_key(name): name for name in (*SETS, *OTHER_SPELLINGS)}
    first = sets.get(_key(words[0]), words[0])
    if columns_named([first]) and list(words[1:2]) == ["n"] and words[2:] and NUMBERS.fullmatch(words[2]):
        return expanded([first, *words[2:]])
    return expanded([first, *words[1:]])


def corrected(words: Sequence[str]) -> list[str] | None:
    """Return the command line that was meant, if there is exactly one and it can run."""
    first, *rest = _short_form(words) or words
    if not (start := _start(first, has_more=bool(rest))) or (options := _options(start[0], rest)) is None:
        return None
    line = [*start, *options]
    return line if line != list(words) and not set(start[1:]) & set(options) and can_run(line) else None
