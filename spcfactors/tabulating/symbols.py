"""TeX as Unicode text: our own labels for HTML and Excel, and the cells of a user's LaTeX table."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

Script = Literal["", "sub", "sup"]

TOKEN = re.compile(r"\\[a-zA-Z@]+\*?|\\.|%[^\n]*|\s+|[0-9.]+|.", re.DOTALL)

# From each small Greek letter to its name, as TeX spells it.
GREEK_NAMES = {
    chr(code): unicodedata.name(chr(code)).split()[-1].lower().replace("lamda", "lambda") for code in range(945, 970)
}
_GREEK = {name: letter for letter, name in GREEK_NAMES.items()}
_SIGNS = {"leq": "≤", "le": "≤", "geq": "≥", "ge": "≥", "pm": "±", "times": "×", "infty": "∞", "cdot": "·"}
_SIGNS |= {"sqrt": "√", "log": "log", "max": "max", "min": "min", "sum": "Σ", "dag": "†", "dagger": "†", "ast": "*"}
_SIGNS |= {"ldots": "...", "dots": "...", "textendash": "–", "textemdash": "—", "backslash": "\\", "mid": "|"}
_SIGNS |= {"setminus": "\\", "textbackslash": "\\", "diagdown": "\\"}
_SIGNS |= {",": "\N{THIN SPACE}", ";": " ", " ": " ", "\\": " ", "quad": " ", "!": "", "(": "", ")": ""}
_SIGNS |= {
    "approx": "≈",
    "neq": "≠",
    "ne": "≠",
    "prime": "′",
    "to": "→",
    "vert": "|",
    "ln": "ln",
    "exp": "exp",
    "sim": "~",
}
_CHARACTERS = _GREEK | {name.title(): letter.upper() for name, letter in _GREEK.items()} | _SIGNS
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "tilde": "\u0303", "widetilde": "\u0303", "hat": "\u0302"}
_DOUBLE_BAR = "\N{COMBINING DOUBLE OVERLINE}"
_UPRIGHT = ("mathrm", "text", "textrm", "operatorname")
_SCRIPTS: dict[str, Script] = {"_": "sub", "^": "sup", "\\textsubscript": "sub", "\\textsuperscript": "sup"}
_SCRIPTS["\\tnote"] = "sup"
# Commands with arguments that are not shown in the cell, and how many.
_HIDDEN = dict.fromkeys("phantom hphantom vphantom hspace vspace label footnote cite raisebox".split(), 1)
_HIDDEN |= dict.fromkeys("cellcolor rowcolor color textcolor colorbox arrayrulecolor".split(), 1) | {"rule": 2}


class StyledText(NamedTuple):
    """A piece of text in one style."""

    text: str
    script: Script = ""
    italic: bool = False


def argument(tokens: list[str]) -> list[str]:
    """Take the next token, or the next group without its braces. `tokens` is a stack: the next is last."""
    while tokens and tokens[-1].isspace():
        tokens.pop()
    if not tokens or tokens[-1] != "{":
        return [tokens.pop()] if tokens else []
    tokens.pop()
    group, depth = [], 1
    while tokens:
        token = tokens.pop()
        depth += (token == "{") - (token == "}")
        if not depth:
            break
        group.append(token)
    return group


def skip_option(tokens: list[str]) -> bool:
    """Drop an argument in square brackets, if one is next. TeX allows space before it."""
    start = len(tokens) - 1
    while start >= 0 and tokens[start].isspace():
        start -= 1
    if start < 0 or tokens[start] != "[":
        return False
    while tokens and tokens.pop() != "]":
        pass
    return True


def _runs(source: list[str], script: Script, in_math: bool) -> Iterator[StyledText]:
    tokens = source[::-1]
    while tokens:
        token = tokens.pop()
        name = token[1:].rstrip("*") if token.startswith("\\") else ""
        if token == "$":
            in_math = not in_math
        elif token in _SCRIPTS and (in_math or name):
            yield from _runs(argument(tokens), _SCRIPTS[token], in_math)
        elif name in _ACCENTS:
            for run in _runs(argument(tokens), script, in_math):
                yield run._replace(text=(run.text + _ACCENTS[name]).replace("\u0304" * 2, _DOUBLE_BAR))
        elif name in _UPRIGHT:
            yield from _runs(argument(tokens), script, False)
        elif name in ("frac", "dfrac", "tfrac", "diagbox", "backslashbox"):
            yield from _runs([*argument(tokens), "/", *argument(tokens)], script, in_math)
        elif name in _HIDDEN:
            for _ in range(_HIDDEN[name]):
                skip_option(tokens)
                argument(tokens)
            while name == "rowcolor" and skip_option(tokens):  # its overhangs
                pass
        elif name in _CHARACTERS:
            yield StyledText(_CHARACTERS[name], script, name in _GREEK)
            in_math = name == "(" or (in_math and name != ")")
        elif len(name) == 1 and not name.isalpha():
            yield StyledText(name, script)
        elif not name and token not in "{}":
            text = {"~": " ", "-": "−" if in_math else "-", "'": "′" if in_math else "'"}.get(token, token)
            yield StyledText(text, script, in_math and token.isalpha())


def runs(tex: str) -> list[StyledText]:
    """Read TeX as pieces of styled text. Commands that only set a font or a colour leave no trace."""
    found: list[StyledText] = []
    for run in _runs(TOKEN.findall(tex), "", False):
        if found and found[-1][1:] == run[1:]:
            found[-1] = run._replace(text=found[-1].text + run.text)
        else:
            found.append(run)
    return found


def unknown_commands(tex: str) -> list[str]:
    """List the commands of some TeX that `runs` cannot show, and that do more than set a font or a size."""
    known = {
        *_CHARACTERS,
        *_ACCENTS,
        *_UPRIGHT,
        *_HIDDEN,
        "frac",
        "dfrac",
        "tfrac",
        "left",
        "right",
        "mathbf",
        "mathit",
    }
    return [f"\\{name}" for name in re.findall(r"\\([a-zA-Z]+)", tex) if name not in known]


def raised(text: str) -> str:
    """Mark a superscript as every reader does, so that it is never taken for one more digit."""
    return text if text == "*" else f"^{{{text}}}"


def as_cell(tex: str) -> str:
    """Read TeX as the text of a user's cell."""
    return " ".join("".join(raised(run.text) if run.script == "sup" else run.text for run in runs(tex)).split())


def as_text(tex: str) -> str:
    """Write TeX as text for a place that has no subscripts."""
    return "".join(f"^{run.text}" if run.script == "sup" and run.text != "*" else run.text for run in runs(tex))
