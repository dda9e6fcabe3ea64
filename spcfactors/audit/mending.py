"""Replace the wrong literals of a text, and show that as a patch."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from spcfactors.audit.auditing import Wrong, audit_text

_CONTEXT = 3
_MOST_PASSES = 5


class Mended(NamedTuple):
    text: str
    fixed: list[Wrong]
    remaining: list[Wrong]


def mend(text: str, wrong: Sequence[Wrong], within: Decimal, tabs: bool) -> Mended:
    """A mended run may bring another to light, so it goes on until a further pass would change nothing."""
    fixed: list[Wrong] = []
    for _ in range(_MOST_PASSES):
        if not (certain := [entry for entry in wrong if entry.replacement]):
            break
        pieces, end = [], 0
        for entry in certain:
            pieces += [text[end : entry.span[0]], entry.replacement or ""]
            end = entry.span[1]
        text = "".join([*pieces, text[end:]])
        fixed += certain
        wrong = audit_text(text, within, tabs).wrong
    return Mended(text, fixed, list(wrong))


def patch(name: str, old: str, new: str) -> str:
    """A unified diff. Mending adds and removes no line, so the two need no aligning."""
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new))
    hunks: list[list[int]] = []
    for k, (was, now) in enumerate(zip(before, after, strict=True)):
        if was != now:
            if not hunks or k - _CONTEXT > hunks[-1][1]:
                hunks.append([max(0, k - _CONTEXT), 0])
            hunks[-1][1] = min(len(before), k + _CONTEXT + 1)
    lines = [f"--- a/{name}\t\n", f"+++ b/{name}\t\n"] if " " in name else [f"--- a/{name}\n", f"+++ b/{name}\n"]
    for start, stop in hunks:
        lines.append(f"@@ -{start + 1},{stop - start} +{start + 1},{stop - start} @@\n")
        for was, now in zip(before[start:stop], after[start:stop], strict=True):
            lines += [f" {was}"] if was == now else [f"-{was}", f"+{now}"]
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
