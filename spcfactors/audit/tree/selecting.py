"""The files under some paths, less what git ignores and what is excluded."""

import os
import stat
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from spcfactors.audit.tree import patterns
from spcfactors.audit.tree.patterns import is_ignored
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

_REPOSITORY_FOLDERS = {".git", ".hg", ".svn"}


def _with_slashes(pattern: str) -> str:
    """Convert a Windows path pattern to git's form. Its backslashes separate folders, and escape nothing."""
    is_a_windows_path = os.name == "nt" or pattern.startswith(".\\")
    return (pattern.replace("\\", "/") if is_a_windows_path else pattern).removeprefix("./")


class Tree:
    """Lists the files to audit, and counts the kinds that it skips."""

    def __init__(self, exclude: Sequence[str]) -> None:
        lines = os.fsencode("\n".join(map(_with_slashes, exclude)))
        self._rules = [(0, patterns.parse(lines, ignore_case=os.name == "nt"))] if exclude else []
        self._has_absolute = any(map(os.path.isabs, exclude))
        self.skipped: Counter[str] = Counter()
        self.unread = 0

    def _matches(self, path: str) -> bool:
        """Whether the patterns exclude this file or a folder above it.

        As in git, a negated pattern cannot include a file again once its folder is excluded.
        """
        names = [name for name in path.replace(os.sep, "/").split("/") if name not in ("", ".")]
        return any(is_ignored(names[:k], k < len(names), self._rules) for k in range(1, len(names) + 1))

    def _is_excluded(self, shown: str, inside: str) -> bool:
        """Whether a file is left out by its path as shown, from the folder that was named, or from the root."""
        paths = [shown, inside, os.path.abspath(shown)] if self._has_absolute else [shown, inside]
        return bool(self._rules) and any(map(self._matches, paths))

    def _under(self, top: str, start: str = "") -> Iterator[str]:
        """Yield the files under a folder that was named. `start` leads from it to a repository inside it."""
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
                self.unread += 1
                notes.add(f"Could not read {notes.one_line(shown)}: {error.strerror}.")
                continue
            if stat.S_ISREG(mode):
                yield shown
            elif not stat.S_ISDIR(mode):
                self.skipped["link" if stat.S_ISLNK(mode) else "special file"] += 1
            elif os.path.exists(os.path.join(path, ".git")) and not name.endswith(("/.", "/..", "/")):
                yield from self._under(top, f"{inside}/")

    def files(self, paths: Sequence[str]) -> list[str]:
        """List each file under the paths once. A file that is named is read even if git ignores it."""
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
