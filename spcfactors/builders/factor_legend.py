"""The caption and the legend of a table of factors."""

from collections.abc import Sequence
from decimal import Decimal

from spcfactors.catalogue.factors import CAPTIONS, FACTORS, SETS, USUAL_ALPHA, Factor, Trait
from spcfactors.catalogue.parents import NORMAL, ChosenParent, distribution_of
from spcfactors.inputs.decimals import EXACT, show

# What the symbols stand for, where a formula uses one.
_SYMBOLS = {
    r"\bar{\bar{X}}": "grand mean",
    r"\bar{R}": "mean range",
    r"\tilde{R}": "median range",
    r"\bar{s}": "mean standard deviation",
    r"\bar{S}": "mean standard deviation with divisor $n$",
}
AGAINST_E2_BELOW = (
    "E2_below gives many false alarms when the mean and the mean range are estimated from skewed data. "
    "Use the set skewed instead."
)


def _is_the_set(chosen: Sequence[Factor], name: str) -> bool:
    return list(chosen) == list(SETS[name].values())


def caption(chosen: Sequence[Factor]) -> str:
    names = {factor.name for factor in chosen}
    whole = [name for name in SETS if _is_the_set(chosen, name)]
    holding = [name for name, members in SETS.items() if names <= members.keys()]
    return CAPTIONS[next(iter(whole + holding), "classic")]


def _formulas(chosen: Sequence[Factor]) -> list[str]:
    """Return a line for each topic, such as "R chart: LCL = this or that; UCL = the other."."""
    topics: dict[str, dict[str, dict[str, None]]] = {}
    for factor in chosen:
        topic, _, text = factor.legend.partition(": ")
        name, equals, formula = text.partition(" = ")
        start, rest = (name + equals, formula) if name in ("limits", "LCL", "UCL") else ("", text)
        topics.setdefault(topic, {}).setdefault(start, {})[rest] = None
    return [
        f"{topic}: " + "; ".join(start + (" or " if start else "; ").join(its) for start, its in parts.items()) + "."
        for topic, parts in sorted(topics.items(), key=lambda item: "chart" not in item[0])
    ]


def _name(factor: Factor) -> str:
    return factor.tex if "$" in factor.tex else factor.name.replace("_", r"\_")


def _assumptions(chosen: Sequence[Factor], sigmas: Decimal, alpha: Decimal | None, parent: ChosenParent) -> list[str]:
    """Say which columns have limits at a multiple of sigma, and which have probability limits."""
    at_sigmas = [factor for factor in chosen if Trait.LIMIT in factor.traits and alpha is None]
    at_alpha = [f for f in chosen if Trait.ALPHA_ONLY in f.traits or (alpha and Trait.LIMIT in f.traits)]
    usual = [factor for factor in at_alpha if Trait.OF_USUAL_LIMITS in factor.traits]
    tail = show(EXACT.divide(alpha or USUAL_ALPHA, 2).normalize(EXACT))
    kinds = (
        (at_sigmas, rf"are at ${show(sigmas)}\,\sigma$"),
        ([factor for factor in at_alpha if factor not in usual], f"each have probability {tail} beyond them"),
        (usual, f"would each have probability {tail} beyond them if the population were normal"),
    )
    present = [(factors, statement) for factors, statement in kinds if factors]
    if len(present) == 1:
        sentences = [f"The limits {present[0][1]}."]
    else:
        sentences = [f"The limits for {', '.join(map(_name, its))} {statement}." for its, statement in present]
    if any(Trait.OF_USUAL_LIMITS in factor.traits for factor in chosen):
        sentences.append("The usual limits are the normal's factors times this population's own mean range.")
    if at_sigmas and parent != NORMAL:
        sentences.append(
            "For this population, limits at a multiple of sigma do not have the normal's false-alarm rate."
        )
    if any(Trait.LOWER in factor.traits for factor in at_sigmas):
        sentences.append("A factor of 0 means that there is no lower limit.")
    return sentences


def legend(chosen: Sequence[Factor], sigmas: Decimal, alpha: Decimal | None, parent: ChosenParent) -> str:
    """Return the lines of the note: each formula once, then the symbols, then the assumptions."""
    lines = _formulas(chosen)
    if _is_the_set(chosen, "imr"):
        lines = [line.replace("$R$ chart", "Moving range chart") for line in lines]
        lines.append(r"$\bar{R}$ is the mean moving range, and $n$ its span, which is nearly always 2.")
        if sigmas == 3 and alpha is None and parent == NORMAL:
            lines.append("The usual 2.66 is $E_2$ at $n = 2$.")
    elif symbols := [f"${tex}$, {words}" for tex, words in _SYMBOLS.items() if any(tex in line for line in lines)]:
        lines.append(f"Symbols: {'; '.join(symbols)}.")
    if FACTORS["E2_below"] in chosen and parent != NORMAL and not distribution_of(parent).symmetric:
        lines.append("Caution: " + AGAINST_E2_BELOW.replace("E2_below", FACTORS["E2_below"].tex))
    return "\n".join([*lines, " ".join(_assumptions(chosen, sigmas, alpha, parent))])
