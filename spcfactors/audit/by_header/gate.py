"""Which quantities a header could be of, told from its words alone. Building a plan takes far longer."""

import re
import unicodedata

from spcfactors.audit import index
from spcfactors.audit.thresholds import HEADER_WITHIN
from spcfactors.catalogue.auditables import Auditable
from spcfactors.tabulating.symbols import GREEK_NAMES

# It stands for a row of levels, such as 0.05 and 0.01, in the place of a column's name.
ANY_LEVELS = "#"
_DECIMALS = re.compile(r"[.,]\d\d(?:.{0,200}?[.,]\d\d)+", re.DOTALL)
_MARKUP = re.compile(r"</?su[bp]>|[_{}$\\^]|mathrm")


def _words(header: str) -> set[str]:
    text = _MARKUP.sub("", header if header.isascii() else unicodedata.normalize("NFKC", header)).lower()
    if not text.isascii():
        text = "".join(GREEK_NAMES.get(character, character) for character in text)
    joined = re.sub(r"[./]", "", text).replace("*", "star")
    return set(re.findall(r"[a-z0-9]+", f"{text} {joined}"))


def subjects(header: str, has_levels: bool, document: str) -> list[Auditable]:
    """The subjects whose header words are all in this header. `document` is the whole text, in lower case."""
    words = _words(header) | ({ANY_LEVELS} if has_levels else set())
    fitting = (subject for subject, groups in index.header_words() if all(group & words for group in groups))
    return [subject for subject in dict.fromkeys(fitting) if subject.mention in document]


def may_hold_a_header(text: str) -> bool:
    """Whether the words just before any cluster of decimals could head a known table."""
    document = text.lower()
    clusters = (found.start() for found in _DECIMALS.finditer(text))
    return any(subjects(text[max(0, start - HEADER_WITHIN) : start], True, document) for start in clusters)
