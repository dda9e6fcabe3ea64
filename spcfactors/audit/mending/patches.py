"""What mending changes, as a patch."""

import os
import re

_CONTEXT = 3


def name_in_patch(path: str) -> str:
    relative = os.path.relpath(path)
    return (os.path.abspath(path).lstrip("/") if relative.startswith("..") else relative).replace(os.sep, "/")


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
