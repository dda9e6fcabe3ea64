"""The files under some paths, less what git ignores and what is excluded."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

_REPOSITORY_FOLDERS = (".git", ".hg", ".svn")


class _Rules(NamedTuple):
    # The folder that the patterns are relative to, ending in a slash.
    base: str
    patterns: GitIgnoreSpec


def _spec(lines: Sequence[str], source: str) -> GitIgnoreSpec:
    valid = []
    for line in lines:
        try:
            GitIgnoreSpec.from_lines([line])
            valid.append(line)
        except (ValueError, re.error):
            notes.add(f"Note: {source}: passed over the pattern {line!r}, which is not valid.")
    return GitIgnoreSpec.from_lines(valid)


def _rules_in(folder: Path, name: str = ".gitignore") -> list[_Rules]:
    path = folder / name
    try:
        if path.is_symlink() or not path.is_file():
            return []
        lines = path.read_text(encoding="utf-8-sig", errors="surrogateescape").splitlines()
    except OSError as error:
        notes.add(f"Could not read {path}: {error.strerror}.")
        return []
    return [_Rules(os.path.join(folder, ""), _spec(lines, str(path)))]


def _inherited(folder: Path) -> list[_Rules]:
    """From the top of the repository down to the folder's parent."""
    for depth, top in enumerate([folder, *folder.parents]):
        if os.path.exists(top / ".git"):
            above = reversed(folder.parents[:depth])
            return [*_rules_in(top, ".git/info/exclude"), *(rules for parent in above for rules in _rules_in(parent))]
    return []


def _is_ignored(path: str, rules: Sequence[_Rules]) -> bool:
    """The nearest file of rules that has a word on it decides."""
    for base, patterns in reversed(rules):
        if (verdict := patterns.check_file(path[len(base) :]).include) is not None:
            return verdict
    return False


class Tree:
    def __init__(self, exclude: Sequence[str]) -> None:
        self._exclude = _spec([pattern.removeprefix("./") for pattern in exclude], "--exclude")
        self._absolute = [pattern.rstrip("/") for pattern in exclude if os.path.isabs(pattern)]
        self.skipped: Counter[str] = Counter()

    def _is_excluded(self, shown: str, inside: str) -> bool:
        """By its path as shown, or by its path from the folder that was named."""
        if self._exclude.match_file(shown) or self._exclude.match_file(inside):
            return True
        return any(fnmatch(os.path.abspath(shown), pattern) for pattern in self._absolute)

    def _under(self, top: str) -> Iterator[str]:
        root = Path(os.path.abspath(top))
        # A folder that is named is wanted, even if git ignores it.
        inherited = _inherited(root)
        waiting = [("", [] if _is_ignored(os.path.join(root, ""), inherited) else inherited)]
        while waiting:
            inside, rules = waiting.pop()
            folder = root / inside
            try:
                entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
            except OSError as error:
                notes.add(f"Could not read {os.path.join(top, inside)}: {error.strerror}.")
                continue
            rules = rules + _rules_in(folder)
            for entry in entries:
                slash = "/" if entry.is_dir(follow_symlinks=False) else ""
                shown = os.path.normpath(os.path.join(top, inside, entry.name))
                if entry.name in _REPOSITORY_FOLDERS or _is_ignored(entry.path + slash, rules):
                    continue
                if self._is_excluded(shown + slash, inside + entry.name + slash):
                    continue
                if slash:
                    waiting.append((inside + entry.name + slash, rules))
                elif entry.is_file(follow_symlinks=False):
                    yield shown
                else:
                    self.skipped["link" if entry.is_symlink() else "special file"] += 1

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
