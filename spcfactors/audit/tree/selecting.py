"""The files under some paths, less what git ignores and what is excluded."""

import os
import re
import stat
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_REPOSITORY_FOLDERS = {".git", ".hg", ".svn"}


def _spec(lines: Sequence[str]) -> "GitIgnoreSpec":
    from pathspec import GitIgnoreSpec

    valid = []
    for line in lines:
        try:
            GitIgnoreSpec.from_lines([line])
            valid.append(line)
        except (ValueError, re.error):
            notes.add(f"Note: --exclude: passed over the pattern {line!r}, which is not valid.")
    return GitIgnoreSpec.from_lines(valid)


class Tree:
    def __init__(self, exclude: Sequence[str]) -> None:
        self._exclude = _spec([pattern.removeprefix("./") for pattern in exclude]) if exclude else None
        self._absolute = [pattern.rstrip("/") for pattern in exclude if os.path.isabs(pattern)]
        self.skipped: Counter[str] = Counter()

    def _is_excluded(self, shown: str, inside: str) -> bool:
        """By its path as shown, or by its path from the folder that was named."""
        if self._exclude is None:
            return False
        if self._exclude.match_file(shown) or self._exclude.match_file(inside):
            return True
        whole = os.path.abspath(shown)
        return any(fnmatch(whole, pattern) or fnmatch(whole, f"{pattern}/*") for pattern in self._absolute)

    def _under(self, top: str, start: str = "") -> Iterator[str]:
        """`start` leads from the folder that was named to a repository inside it."""
        from spcfactors.audit.tree.listing import names_in

        root = os.path.realpath(os.path.join(top, start))
        # An index may name a file whose folder has since become a link, or one that is outside.
        is_real = cache(lambda folder: os.path.realpath(folder) == folder)
        for name in sorted(names_in(Path(root))):
            path, inside = os.path.join(root, *name.split("/")), start + name
            shown = os.path.normpath(os.path.join(top, inside))
            if not _REPOSITORY_FOLDERS.isdisjoint(name.split("/")) or self._is_excluded(shown, inside):
                continue
            if name in ("", ".", "..") or not is_real(os.path.dirname(path)):
                continue
            try:
                mode = os.lstat(path).st_mode
            except (FileNotFoundError, NotADirectoryError):  # tracked, and deleted since
                continue
            except OSError as error:
                notes.add(f"Could not read {notes.one_line(shown)}: {error.strerror}.")
                continue
            if stat.S_ISREG(mode):
                yield shown
            elif not stat.S_ISDIR(mode):
                self.skipped["link" if stat.S_ISLNK(mode) else "special file"] += 1
            elif os.path.exists(os.path.join(path, ".git")) and not name.endswith(("/.", "/..", "/")):
                yield from self._under(top, f"{inside}/")

    def files(self, paths: Sequence[str]) -> list[str]:
        """Each once. A file that is named is read even if git ignores it."""
        for path in paths:
            if path != "-" and not os.path.exists(path):
                raise InputError(f"{path}: there is no such file or folder")
        found: dict[str, str] = {}
        for path in paths:
            if os.path.isdir(path):
                files = sorted(self._under(path))
            else:
                files = [] if self._is_excluded(path, os.path.basename(path)) else [path]
            for file in files:
                found.setdefault(os.path.realpath(file), file)
        return list(found.values())
