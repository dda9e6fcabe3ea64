"""What mending changes, as a patch."""

import os
import re

from spcfactors.messages.errors import InputError

_CONTEXT = 3
_UNUSUAL = re.compile(r'[\0-\x1f"\\\x7f]')


def name_in_patch(path: str) -> str:
    """A file's path from the current folder, as a patch must name it. A link is followed."""
    names = os.path.relpath(os.path.realpath(path), os.path.realpath(os.curdir)).split(os.sep)
    if names[0] == os.pardir:
        raise InputError("a patch cannot reach outside this folder; run it from a folder that holds the file")
    if ".git" in map(str.lower, names):
        raise InputError("git applies no patch inside its own folder")
    return "/".join(names)


def _quoted(name: str) -> str:
    """A file's name, quoted as git would in a patch."""
    if not _UNUSUAL.search(name):
        return f"{name}\t" if " " in name else name
    return '"' + _UNUSUAL.sub(lambda found: f"\\{ord(found[0]):03o}", name) + '"'


def patch(name: str, old: str, new: str) -> str:
    """A unified diff. Mending adds and removes no line, so the two need no aligning."""
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new))
    hunks: list[list[int]] = []
    for k, (was, now) in enumerate(zip(before, after, strict=True)):
        if was != now:
            if not hunks or k - _CONTEXT > hunks[-1][1]:
                hunks.append([max(0, k - _CONTEXT), 0])
            hunks[-1][1] = min(len(before), k + _CONTEXT + 1)
    lines = [f"--- {_quoted(f'a/{name}')}\n", f"+++ {_quoted(f'b/{name}')}\n"]
    for start, stop in hunks:
        lines.append(f"@@ -{start + 1},{stop - start} +{start + 1},{stop - start} @@\n")
        for was, now in zip(before[start:stop], after[start:stop], strict=True):
            lines += [f" {was}"] if was == now else [f"-{was}", f"+{now}"]
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
