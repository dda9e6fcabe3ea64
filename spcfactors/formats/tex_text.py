"""Literal text and numbers as TeX that pdflatex sets in any font encoding."""

import re
import unicodedata

from spcfactors.table import Label

_COMMANDS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "≠": r"$\ne$",
    "−": "$-$",
    "∞": r"$\infty$",
    "√": r"$\surd$",
    "→": r"$\to$",
} | {character: "\\" + character for character in "&%$#_{}"}
_AS_TYPED = "ßæÆøØœŒłŁ°±×÷µ·§©®£€–—‘’“”…¡¿½¼¾²³¹"
# Grave, acute, circumflex, tilde, macron, breve, dot, diaeresis, ring, double acute, caron, cedilla.
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_GREEK_CAPITALS = "ΓΔΘΛΞΠΣΥΦΨΩ"


def _character(character: str) -> str:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if " " <= character <= "~" or character in _AS_TYPED:
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    name = unicodedata.name(character, "")
    if character in _GREEK_CAPITALS or ("α" <= character <= "ω" and character not in "ος"):
        letter = name.split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{letter.title() if character.isupper() else letter}$"
    if name.startswith(("SUBSCRIPT", "SUPERSCRIPT")) and character.isdigit():
        return f"${'_' if name.startswith('SUB') else '^'}{unicodedata.digit(character)}$"
    # pdflatex has no glyph for it, and would stop.
    return f"{{[}}U+{ord(character):04X}{{]}}"


def escape(text: str) -> str:
    text = "".join(map(_character, unicodedata.normalize("NFC", text)))
    text = re.sub(r"-(?=-)", "-{}", text)
    # A very long word may break anywhere rather than run off the page.
    return re.sub(r"(?<![\\\w])[A-Za-z0-9]{24,}", lambda word: r"\allowbreak{}".join(word[0]), text)


def words(label: Label) -> str:
    return label.tex if label.tex is not None else number(label.plain)


def number(text: str) -> str:
    if text.replace(".", "").isdigit() and text.isascii():
        return text
    if text == "inf":
        return r"$\infty$"
    if parts := re.fullmatch(r"([+-]?[0-9.]+)(?:e([+-]?[0-9]+))?", text):
        return f"${parts[1]}$" if parts[2] is None else f"${parts[1]}{{\\times}}10^{{{int(parts[2])}}}$"
    return escape(text)
