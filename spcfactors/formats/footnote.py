"""The sentences under a table: its definition, and its settings in words."""

from collections.abc import Callable, Mapping

from spcfactors.catalogue.approximations import APPROXIMATIONS
from spcfactors.catalogue.parents import PARENTS
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.tabulating.plan import Label, marked
from spcfactors.tabulating.sheet import Sheet

_METHODS = {
    "exact": "The values are exact.",
    "cadwell1": "The approximation has one term.",
    "cadwell2": "The approximation has two terms.",
    "bonferroni": "The values are the usual $t$ or $F$ formula, an upper bound.",
    "wald-wolfowitz": "The values are Wald and Wolfowitz's approximation.",
}

_STARTS = {
    "zero": "The shift is there from the start.",
    "conditional": "The shift comes after a long run with no false alarm.",
    "cyclical": "The shift comes after a long time in which each false alarm restarted the chart.",
}

# Each parameter that a plan may have, from its value to our words for it.
_SETTINGS: dict[str, Callable[[str], Label]] = {
    "sigmas": lambda k: marked(rf"The limits are at ${k}\,\sigma$."),
    "alpha": lambda alpha: marked(rf"Here $\alpha$ is {alpha}."),
    "parent": lambda name: marked(f"Parent: {PARENTS.title_of(name)}."),
    "quasi": lambda rank: marked(f"Here $J$ is {rank}."),
    "method": lambda name: marked(_METHODS[name]),
    "sides": lambda count: marked({"1": "One-sided.", "2": "Two-sided."}[count]),
    "round": lambda way: marked({"up": "Rounded up.", "nearest": "Rounded to nearest."}[way]),
    "population": lambda name: Label(f"Population: {name}."),
    "approximation": lambda name: marked(f"The values are from the approximation of {APPROXIMATIONS[name].title}."),
    "head_start": lambda share: marked(f"The head start is {share} of $h$." if float(share) else "No head start."),
    "limits": lambda kind: marked({"fixed": "The limits are fixed.", "varying": "The limits widen with time."}[kind]),
    "start": lambda state: marked(_STARTS[state]),
    "resolution": lambda step: marked(f"Read to the nearest {step}."),
}


def settings(parameters: Mapping[str, Level]) -> list[Label]:
    return [_SETTINGS[name](show(level)) for name, level in parameters.items()]


def sentences(sheet: Sheet) -> list[Label]:
    return [label for label in (sheet.definition, *settings(sheet.parameters)) if label and label.plain]
