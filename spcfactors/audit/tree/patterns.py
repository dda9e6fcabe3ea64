"""The patterns of .gitignore files, matched as gitignore(5) says: one path at a time, and the last match decides.

--exclude uses them too. The library pathspec would not do: it lets a folder's pattern match what is inside the
folder, which breaks a list of exceptions.
"""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

_PIECE = re.compile(rb"\\(.)|(\*+)|(\?)|\[([!^]?+)((?:\[:\w+:\]|\\.|.)(?:\[:\w+:\]|\\.|[^\]])*+)\]|(.)", re.DOTALL)
_MEMBER = re.compile(rb"\[:(\w+):\]|\\?(.)(?:-\\?(.))?", re.DOTALL)
_CLASSES = {
    b"alnum": b"a-zA-Z0-9", b"alpha": b"a-zA-Z", b"blank": rb" \t", b"cntrl": rb"\0-\x1f\x7f", b"digit": b"0-9",
    b"graph": b"!-~", b"lower": b"a-z", b"print": b" -~", b"punct": rb"!-/:-@\[-`{-~", b"space": rb" \t\r\n",
    b"upper": b"A-Z", b"xdigit": b"0-9a-fA-F",
}  # fmt: skip
_NOTHING = b"(?!)"


class Pattern(NamedTuple):
    """One line of a .gitignore file."""

    # One for each name in the path. None stands for any number of folders.
    names: tuple[re.Pattern[bytes] | None, ...]
    is_exception: bool
    is_for_folders: bool

    def matches(self, path: Sequence[bytes]) -> bool:
        if (last := self.names[-1]) and not last.fullmatch(path[-1]):
            return False
        reached = {0}
        for name in self.names:
            if name is None:
                reached = set(range(min(reached, default=len(path) + 1), len(path) + 1))
            else:
                reached = {k + 1 for k in reached if k < len(path) and name.fullmatch(path[k])}
        return len(path) in reached


# The patterns of one file, after the number of folders by which that file stands below the top.
Rules = tuple[int, list[Pattern]]


def _one_of(negation: bytes, members: bytes) -> bytes:
    """Translate a bracket expression of a glob into a regular expression."""
    written = b""
    for name, low, high in _MEMBER.findall(members):
        if name and name not in _CLASSES:
            return _NOTHING
        written += _CLASSES[name] if name else re.escape(low) + b"-" + re.escape(max(low, high))
    return b"[%s%s]" % (b"^" if negation else b"", written)


def _name(glob: bytes, ignore_case: bool) -> re.Pattern[bytes]:
    """Compile the glob for one name of a path."""
    between_stars = [b""]
    for escaped, star, any_one, negation, members, plain in _PIECE.findall(glob):
        if star:
            between_stars.append(b"")
        elif members:
            between_stars[-1] += _one_of(negation, members)
        elif plain in (b"[", b"\\"):  # left open, which git takes to match nothing
            between_stars[-1] += _NOTHING
        else:
            between_stars[-1] += b"." if any_one else re.escape(escaped or plain)
    first, *rest = between_stars
    # Taking each middle part at its first place is enough, and keeps the time linear.
    middle = b"".join(b"(?>.*?%s)" % part for part in rest[:-1])
    return re.compile(first + middle + (b".*" + rest[-1] if rest else b""), re.DOTALL | re.IGNORECASE * ignore_case)


def parse(data: bytes, ignore_case: bool) -> list[Pattern]:
    found = []
    for written in re.split(rb"\r?\n", data.removeprefix(b"\xef\xbb\xbf")):
        line = written.rstrip(b" ")
        if (len(line) - len(line.rstrip(b"\\"))) % 2:  # the first space is escaped
            line = written[: len(line) + 1]
        glob = line.removeprefix(b"!").removesuffix(b"/")
        if not glob or line.startswith(b"#"):
            continue
        if b"/" in glob:
            # A slash inside brackets parts no names, and no line holds a newline.
            pieces = (piece[0] for piece in _PIECE.finditer(glob.removeprefix(b"/")))
            parts = b"".join(b"\n" if piece in (b"/", b"\\/") else piece for piece in pieces).split(b"\n")
            names = [None if re.fullmatch(rb"\*\*+", part) else _name(part, ignore_case) for part in parts]
            names += [_name(b"*", False)] if names[-1] is None else []
        else:
            names = [None, _name(glob, ignore_case)]
        found.append(Pattern(tuple(names), line.startswith(b"!"), line.endswith(b"/")))
    return found


def is_ignored(names: Sequence[str], is_folder: bool, rules: Sequence[Rules]) -> bool:
    """Whether a path, given as its names from the top, is ignored. The nearest rule that matches decides."""
    path = [os.fsencode(name) for name in names]
    for depth, patterns in reversed(rules):
        for pattern in reversed(patterns):
            if (is_folder or not pattern.is_for_folders) and pattern.matches(path[depth:]):
                return not pattern.is_exception
    return False
