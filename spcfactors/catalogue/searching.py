"""Ranking entries against a user's words. docs/handbook/web.js ranks the web handbook's entries in the same way."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

# A match among an entry's key words counts this many times one in its title.
KEY_WEIGHT = 2.0
# An entry is not shown if it scores less than this share of the best, which is what filler words alone give.
LEAST_SHARE = 0.4
# "X bar R chart" is the longest phrase that people type as separate words.
_LONGEST_PHRASE = 4
# At 0.8, "tolerence" finds "tolerance", and "plot" does not find "lot", which is too short to be tried.
LIKENESS, SHORTEST_MISSPELT = 0.8, 5


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word


def _words(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text).lower()
    text = text.replace("\u0304", " bar ").replace("*", " star ").replace("'s", "")
    return [_singular(word) for word in re.findall(r"\d+\.\d+|[^\W_]+", text)]


def terms_of(title: str, key_words: str) -> dict[str, float]:
    """Return an entry's terms with their weights. A key phrase counts whole, as `pchart`, and less word by word."""
    phrases = [_words(phrase) for phrase in key_words.split(",")]
    loose = [word for words in (_words(title), *phrases) for word in words if len(word) > 1 and not word[0].isdigit()]
    terms = dict.fromkeys(loose, 1.0)
    return terms | {"".join(words): KEY_WEIGHT for words in phrases if words}


def ranked(query: str, entries: Sequence[Mapping[str, float]]) -> list[int]:
    """Return the positions of the entries that match, the best first.

    Each term that matches adds its rarity among the entries, so filler words cost nothing and need no list.
    """
    words, counts = _words(query), Counter(term for entry in entries for term in entry)
    spans = (words[start : start + length] for start in range(len(words)) for length in range(1, _LONGEST_PHRASE + 1))
    wanted = {"".join(span) for span in spans}
    for word in (word for word in words if len(word) >= SHORTEST_MISSPELT and word not in counts):
        wanted.update(get_close_matches(word, counts, 1, LIKENESS))
    rarity = {term: math.log(1 + len(entries) / counts[term]) ** 2 for term in sorted(wanted) if term in counts}
    scores = [round(sum(entry.get(term, 0) * its for term, its in rarity.items()), 6) for entry in entries]
    least = LEAST_SHARE * max(scores, default=0)
    return sorted((k for k, score in enumerate(scores) if score and score >= least), key=lambda k: -scores[k])
