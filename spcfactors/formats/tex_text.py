"""Literal text and numbers as TeX that pdflatex sets in any font encoding."""

import re
import unicodedata

from spcfactors.messages import notes
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.symbols import GREEK_NAMES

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
    "←": r"$\gets$",
    "′": "$'$",
    "″": "$''$",
    "∑": r"$\Sigma$",
    "∆": r"$\Delta$",
    "⁺": "$^+$",
    "⁻": "$^-$",
    "ς": r"$\varsigma$",
    "ϕ": r"$\phi$",
} | {character: "\\" + character for character in "&%$#_{}"}
_AS_TYPED = "ßæÆøØœŒłŁ°±×÷µ·§©®£€–—‘’“”…¡¿½¼¾²³¹™ı•†‡¶‰¥¢ºª№℃‐‑"
# Greek letters that have the shape of Latin ones, and so no command of their own.
_LOOK_ALIKES = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")
# For each combining mark: its command in text, and in mathematics.
_ACCENTS = {
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0305": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", None),
    "\u030c": ("v", "check"),
    "\u0323": ("d", None),
    "\u0326": ("textcommabelow", None),
    "\u0327": ("c", None),
    "\u0331": ("b", "underline"),
}
_GREEK_CAPITALS = "ΓΔΘΛΞΠΣΥΦΨΩ"
_SCRIPTS = {"<sub>": "_", "<super>": "^"}


def _unaccented(character: str) -> str | None:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if " " <= character <= "~" or character in _AS_TYPED:
        return character
    if character in _GREEK_CAPITALS or character in GREEK_NAMES:
        letter = GREEK_NAMES[character.lower()]
        return f"$\\{letter.title() if character.isupper() else letter}$"
    script, plain = unicodedata.decomposition(character).partition(" ")[0], unicodedata.normalize("NFKC", character)
    if script in _SCRIPTS and plain.isascii():
        return f"${_SCRIPTS[script]}{plain}$" if len(plain) == 1 else None
    return None


def _accented(letter: str) -> str | None:
    """The TeX for a letter with its combining marks, or None if pdflatex cannot set it."""
    base, *marks = list(unicodedata.normalize("NFD", letter).replace("\u033f", "\u0304\u0304"))
    tex = _unaccented(base.translate(_LOOK_ALIKES))
    if tex is None or not marks or any(mark not in _ACCENTS for mark in marks):
        return None
    if base.isascii() and len(marks) == 1:
        return f"\\{_ACCENTS[marks[0]][0]}{{{tex}}}"
    # Only mathematics puts marks on Greek letters, or one on another.
    tex = tex.strip("$") if tex.startswith("$") else f"\\mbox{{{tex}}}"
    for mark in marks:
        if (command := _ACCENTS[mark][1]) is None:
            return None
        tex = f"\\{command}{{{tex}}}"
    return f"${tex}$"


def _letter(letter: str) -> str:
    if found := (len(letter) == 1 and _unaccented(letter)) or _accented(letter):
        return found
    # pdflatex has no glyph for it in the standard fonts, and would stop.
    base = unicodedata.normalize("NFD", letter)[0]
    codes = " ".join(f"U+{ord(character):04X}" for character in letter)
    shown = base if base.isascii() and base.isalpha() else f"[{codes}]"
    notes.add(f"Note: LaTeX's standard fonts have no {letter} ({codes}), so the table shows {shown} in its place.")
    return "".join(_COMMANDS.get(character, character) for character in shown)


def escape(text: str) -> str:
    """The TeX that prints a text literally."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES):
        if letters and unicodedata.combining(character):
            letters[-1] += character
        else:
            letters.append(character)
    # Two formulas that touch would read as $$, which starts a display.
    text = re.sub(r"(?<!\\)\$\$", "${}$", "".join(map(_letter, letters)))
    text = re.sub(r"-(?=-)|'(?=')(?!'\$)", r"\g<0>{}", text)
    # A very long word may break anywhere rather than run off the page.
    return re.sub(r"(?<![\\\w])[A-Za-z0-9]{24,}", lambda word: r"\allowbreak{}".join(word[0]), text)


def _in_mathematics(found: re.Match[str]) -> str:
    tex = escape(found[0])
    return f"{{{tex.strip('$')}}}" if tex.startswith("$") else f"\\mbox{{{tex}}}"


def words(label: Label) -> str:
    """Return the TeX of a label. Only a user's mathematics can hold characters beyond ASCII."""
    pieces = [
        number(piece.plain) if piece.tex is None else re.sub(r"[^\0-\x7f][\u0300-\u036f]*", _in_mathematics, piece.tex)
        for piece in label.pieces
    ]
    return re.sub(r"(?<!\\)\$\$", "${}$", "".join(pieces))


def number(text: str) -> str:
    if text.replace(".", "").isdigit() and text.isascii():
        return text
    if text == "inf":
        return r"$\infty$"
    if parts := re.fullmatch(r"([+-]?[0-9.]+)(?:e([+-]?[0-9]+))?", text):
        return f"${parts[1]}$" if parts[2] is None else f"${parts[1]}{{\\times}}10^{{{int(parts[2])}}}$"
    return escape(text)
