"""The note under a table: its legend, and its settings in words."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue.approximations import APPROXIMATIONS
from spcfactors.catalogue.discrete import DISCRETE
from spcfactors.catalogue.parents import NORMAL, PARENTS, distribution_of
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Label, marked
from spcfactors.tabulating.labels import joined
from spcfactors.tabulating.rounding import Precision, round_decimal
from spcfactors.tabulating.sheet import Sheet
from spcfactors.tabulating.symbols import unknown_commands

if TYPE_CHECKING:
    from spcfactors.numerics.distributions.continuous_parents import Parent

_PEOPLE = ("Poisson", "Laplace", "Weibull", "Rayleigh")
_METHODS = {
    "exact": ("The values are exact.", ""),
    "cadwell1": ("The approximation has one term.", "one term"),
    "cadwell2": ("The approximation has two terms.", "two terms"),
    "bonferroni": ("The values are the usual $t$ or $F$ formula, an upper bound.", "the usual $t$ or $F$ formula"),
    "wald-wolfowitz": ("The values are Wald and Wolfowitz's approximation.", "Wald and Wolfowitz's approximation"),
}
_LIMITS = {"fixed": ("The limits are fixed.", ""), "varying": ("The limits widen with time.", "limits that widen")}
_STARTS = {
    "zero": ("The shift is there from the start.", ""),
    "conditional": ("The shift comes after a long run with no false alarm.", "a shift after a long quiet run"),
    "cyclical": (
        "The shift comes after a long time in which each false alarm restarted the chart.",
        "a shift after many restarts",
    ),
}


class _SettingWords(NamedTuple):
    """The words for one setting: a sentence under a table, and a phrase after "With" in a figure.

    A figure leaves the usual setting unsaid.
    """

    sentence: str
    phrase: str = ""
    # Whether it holds the user's own text.
    is_literal: bool = False


def _population(name: str) -> _SettingWords:
    try:
        title = DISCRETE.title_of(name)
    except InputError:
        return _SettingWords(f"The population is from {name}.", f"the population from {name}", is_literal=True)
    return _SettingWords(f"The population is {_inside(title)}.", f"a population that is {_inside(title)}")


def _inside(title: str) -> str:
    """A title as it is written inside a sentence."""
    return title if title.startswith(_PEOPLE) else title[0].lower() + title[1:]


def _head_start(share: str) -> _SettingWords:
    if not float(share):
        return _SettingWords("There is no head start.")
    return _SettingWords(f"The head start is {share} of $h$.", f"a head start of {share} $h$")


def _three_figures(value: float) -> str:
    if math.isinf(value):
        return "infinite"
    rounded = round_decimal(Decimal(f"{value:.12g}"), Precision(3, significant=True))
    return show(Decimal(rounded).normalize())


def _shape(parent: "Parent") -> str:
    """Describe a parent's skewness and kurtosis, so that a user can compare it with their data."""
    skewness, kurtosis = _three_figures(parent.skewness), _three_figures(parent.kurtosis)
    if parent.first_missing_moment <= 3:
        return ", which is symmetric, with no finite skewness or kurtosis"
    return f", with skewness {skewness} and kurtosis {kurtosis} (the normal has 0 and 3)"


def _parent(name: str) -> _SettingWords:
    parent = PARENTS.read(name)
    title = _inside(parent.title)
    shape = "" if parent == NORMAL else _shape(distribution_of(parent))
    return _SettingWords(f"The population is {title}{shape}.", f"a population that is {title}")


def _approximation(name: str) -> _SettingWords:
    phrase = f"the approximation of {APPROXIMATIONS[name].title}"
    return _SettingWords(f"The values are from {phrase}.", phrase)


def _one_of(choices: Mapping[str, tuple[str, str]]) -> Callable[[str], _SettingWords]:
    return lambda name: _SettingWords(*choices[name])


# Each parameter that a blueprint may have, from its value to our words for it.
_SETTINGS: dict[str, Callable[[str], _SettingWords]] = {
    "sigmas": lambda k: _SettingWords(rf"The limits are at ${k}\,\sigma$.", rf"limits at ${k}\,\sigma$"),
    "alpha": lambda alpha: _SettingWords(rf"Here $\alpha$ is {alpha}.", rf"$\alpha$ = {alpha}"),
    "producer_risk": lambda risk: _SettingWords(
        f"The producer's risk is at most {risk}.", f"a producer's risk of {risk}"
    ),
    "consumer_risk": lambda risk: _SettingWords(
        f"The consumer's risk is at most {risk}.", f"a consumer's risk of {risk}"
    ),
    "lot": lambda size: _SettingWords(f"The lot has {size} units.", f"a lot of {size}"),
    "study_variation": lambda width: _SettingWords(
        rf"Each $K$ gives a spread of ${width}\,\sigma$, as older forms have it.", rf"a spread of ${width}\,\sigma$"
    ),
    "parent": _parent,
    "quasi": lambda rank: _SettingWords(f"Here $J$ is {rank}.", f"$J$ = {rank}"),
    "method": _one_of(_METHODS),
    "sides": _one_of({"1": ("One-sided.", "one side"), "2": ("Two-sided.", "two sides")}),
    "round": _one_of({"up": ("Rounded up.", ""), "nearest": ("Rounded to nearest.", "")}),
    "population": _population,
    "readings": lambda account: _SettingWords(""),  # how a file was read belongs on standard error
    "approximation": _approximation,
    "head_start": _head_start,
    "limits": _one_of(_LIMITS),
    "start": _one_of(_STARTS),
    "resolution": lambda step: _SettingWords(
        f"It is read to the nearest {step}.", f"observations to the nearest {step}"
    ),
}


def require_words(parameters: Mapping[str, Level]) -> None:
    """Fail if a blueprint has a parameter that no footnote can state, even in a format that has no footnote."""
    for name in parameters.keys() - _SETTINGS.keys():
        raise NotImplementedError(f"the parameter {name!r} has no words; add them to _SETTINGS in formats/footnote.py")


def _words(parameters: Mapping[str, Level]) -> list[_SettingWords]:
    return [_SETTINGS[name](show(level)) for name, level in parameters.items()]


def phrases(parameters: Mapping[str, Level]) -> list[Label]:
    """The phrases that state a figure's settings."""
    return [Label(w.phrase) if w.is_literal else marked(w.phrase) for w in _words(parameters) if w.phrase]


def note_lines(sheet: Sheet) -> list[Label]:
    """Return the lines of the note under a table. The settings share the last one."""
    unstated = {
        name: sheet.parameters[name] for name in (sheet.parameters if sheet.unstated is None else sheet.unstated)
    }
    settings = [Label(w.sentence) if w.is_literal else marked(w.sentence) for w in _words(unstated) if w.sentence]
    return [line for line in (*sheet.legend, joined(settings, " ")) if line.plain]


def note_unknown_commands(tex: str, format_title: str) -> None:
    """Add a note if a user's mathematics has a command that only TeX can set."""
    if commands := unknown_commands(tex):
        notes.add(f"Note: {format_title} cannot show {notes.listed(commands)}, so it was left out; type the character.")
