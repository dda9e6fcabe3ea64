"""From Python's keywords and values to a command's words, and from its messages back."""

import keyword
import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import TYPE_CHECKING, TypeGuard

import click
import numpy as np

from spcfactors._api.grids import round_values
from spcfactors.inputs import decimals
from spcfactors.inputs.decimals import shortened, to_decimal
from spcfactors.inputs.domains import MAX_CELLS
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming, suggestion

if TYPE_CHECKING:
    from spcfactors.commands.declaring import TableCommand

_FLAG = re.compile(r"(?<![^\s(`'])(--[a-z][a-z0-9-]*|-[a-zA-Z]\b)")
_COMMAND = re.compile(r"`(?:spcfactors )?([a-z-]+) (-[^`]+)`")
_ACTIONS = {
    "format": "call render on the result",
    "output": "call save on the result",
    "plot": "call save on the result, with a name that ends in .png, .svg or .pdf",
    "check": "checking a file is for the command line",
    "within": "checking a file is for the command line",
}
# The options whose lists cannot be written as 1:5.
_PLAIN_LISTS = ("weights", "column", "digits")
# Adding 0.1 again and again stays this near a decimal of a few figures.
_NOISE, _FEW_FIGURES = 1e-14, 9


def _keyword(flag: str) -> str:
    name = flag.lstrip("-").replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def _as_call(found: re.Match[str]) -> str:
    """Rewrite a command that a message suggests as a call of `table`."""
    arguments = [f'"{found[1]}"']
    for flag, value in re.findall(r"(-[\w-]+)(?: ([^-\s]\S*))?", found[2]):
        written = value if re.fullmatch(r"[\d.]+", value) else f'"{value}"'
        arguments.append(f"{_keyword(flag)}={written if value else True}")
    return f"`table({', '.join(arguments)})`"


def _text(value: object, is_listed: bool = False) -> str:
    """Spell one value as the command line would take it."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if isinstance(value, bool | np.bool_) or not isinstance(value, Real | Decimal):
        raise InputError(f"expected a number or text, not {shortened(repr(value))}")
    if isinstance(value, Fraction):
        return str(value) if 10**100 % value.denominator else str(to_decimal(value))
    if is_listed and isinstance(value, float):
        # arange gives 0.30000000000000004 for 0.3. A probability just short of 1 is meant as it is.
        short = float(f"{value:.{_FEW_FIGURES}g}")
        return repr(short if short != 1 and abs(short - value) <= _NOISE * abs(value) else float(value))
    return str(value)


def _texts(value: object, takes_steps: bool) -> list[str]:
    """Spell a value, or each value of a sequence, as the command line would take it."""
    if isinstance(value, range) and value[2:] and takes_steps:
        return [f"{value[0]}:{value[-1]}" + (f":{value.step}" if value.step != 1 else "")]
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return [_text(value[()])]
    if not _is_a_list(value):
        return [_text(value)]
    if not (items := list(islice(value, MAX_CELLS + 1))):
        raise InputError("the list is empty")
    return [_text(item, is_listed=True) for item in round_values(items) or items]


def _is_a_list(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _words_of_readings(readings: Iterable[object]) -> list[str]:
    """The options that give a sequence of observations as a population."""
    items = list(readings.ravel() if isinstance(readings, np.ndarray) else readings)
    present = [item for item in items if item is not None and not (isinstance(item, Real) and math.isnan(item))]
    if gaps := len(items) - len(present):
        notes.add(f"Note: left out {notes.counted(gaps, 'missing observation')}.")
    with blaming("population"):
        counts = Counter(_text(item, is_listed=True) for item in present)
        if not counts:
            raise InputError("it holds no observations")
        for text in counts:
            decimals.parse(text)
    return ["--values", ",".join(counts), "--weights", ",".join(map(str, counts.values()))]


class Keywords:
    """The keyword arguments of one call of `table`, each matched to an option of the command."""

    def __init__(self, command: "TableCommand", given: Mapping[str, object]) -> None:
        self._options = {_keyword(f): p for p in command.params if isinstance(p, click.Option) for f in p.opts}
        self._options |= {key: self._options[_keyword(flag)] for key, flag in command.key_flags.items()}
        self._options |= {"lambda": self._options["lambda_"]} if "lambda_" in self._options else {}
        self._given = {name: value for name, value in given.items() if value is not None}

    def _words_of(self, name: str, value: object) -> list[str]:
        if name not in self._options:
            useless = {*_ACTIONS, *(() if "population" in self._options else ("decimal", "sheet"))}
            known = [other for other, option in self._options.items() if option.name not in useless]
            known = [other for other in known if not keyword.iskeyword(other)]
            hint = suggestion(name, [other for other in known if len(other) > 1])
            raise InputError(f"there is no keyword {name!r}.{hint or ' The choices are ' + ', '.join(known) + '.'}")
        option = self._options[name]
        if option.name in _ACTIONS:
            raise InputError(f"{name} is not a keyword; {_ACTIONS[option.name]}")
        if twins := [other for other in self._given if other != name and self._options.get(other) is option]:
            raise InputError(f"{name} and {twins[0]} are the same option; give one of them")
        if option.name == "population" and _is_a_list(value):
            if rivals := self._given.keys() & {"weights", "values", "dist"}:
                raise InputError(f"population and {min(rivals)} both give the population; give one of them")
            return _words_of_readings(value)
        if option.is_flag:
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shortened(repr(value))}")
            return [option.opts[0]] if value else []
        if isinstance(value, Mapping) and option.name in ("digits", "heading"):
            value = [f"{key}={item}" for key, item in value.items()]
        try:
            texts = _texts(value, takes_steps=option.name not in _PLAIN_LISTS)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        is_repeated = option.multiple and (option.callback is None or option.name in ("heading", "compare"))
        return [word for text in (texts if is_repeated else [",".join(texts)]) for word in (option.opts[0], text)]

    def without_values(self) -> dict[str, object]:
        """The keywords that were given, which is all that `reworded` needs."""
        return dict.fromkeys(self._given, True)

    def words(self) -> list[str]:
        """The arguments as the words of a command line."""
        return [word for name, value in self._given.items() for word in self._words_of(name, value)]

    def reworded(self, message: str) -> str:
        """Rewrite a message, with each flag as the keyword that the caller used, or could use."""

        def as_keyword(found: re.Match[str]) -> str:
            name = _keyword(found[1])
            option = self._options.get(name)
            return next((other for other in self._given if option and self._options.get(other) is option), name)

        return _FLAG.sub(as_keyword, _COMMAND.sub(_as_call, message))
