"""What fixing changes, as a patch."""

import os
import re
from itertools import groupby

from spcfactors.messages.errors import InputError

_CONTEXT = 3
_UNUSUAL = re.compile(r'[\0-\x1f"\\\x7f]')


def name_in_patch(path: str) -> str:
    """A file's path from the current folder, as a patch must name it. A link is followed."""
    names = os.path.relpath(os.path.realpath(path), os.path.realpath(os.curdir)).split(os.sep)
    if names[0] == os.pardir:
        raise InputError("a patch cannot change a file outside this folder; run it from a folder that holds the file")
    if ".git" in map(str.lower, names):
        raise InputError("git does not apply patches inside the .git folder")
    return "/".join(names)


def _quoted(name: str) -> str:
    """A file's name, quoted as git would in a patch."""
    if not _UNUSUAL.search(name):
        return f"{name}\t" if " " in name else name
    return '"' + _UNUSUAL.sub(lambda found: f"\\{ord(found[0]):03o}", name) + '"'


def patch(name: str, old: str, new: str) -> str:
    """Return the unified diff between a text and its fixed version.

    Their lines correspond one to one, so difflib's slow search is not needed.
    """
    pairs = list(zip(*(re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new)), strict=True))
    shown = {k + step for k, (was, now) in enumerate(pairs) if was != now for step in range(-_CONTEXT, _CONTEXT + 1)}
    lines = [f"--- {_quoted(f'a/{name}')}\n", f"+++ {_quoted(f'b/{name}')}\n"]
    for hunk in (list(group) for is_shown, group in groupby(range(len(pairs)), shown.__contains__) if is_shown):
        lines.append(f"@@ -{hunk[0] + 1},{len(hunk)} +{hunk[0] + 1},{len(hunk)} @@\n")
        for was, now in pairs[hunk[0] : hunk[-1] + 1]:
            lines += [f" {was}"] if was == now else [f"-{was}", f"+{now}"]
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
