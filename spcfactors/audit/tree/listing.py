"""What is in a folder, less what git ignores: as git says, or else by the same rules."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from spcfactors.audit.tree import patterns, repository
from spcfactors.audit.tree.patterns import Rules, is_ignored
from spcfactors.audit.tree.repository import Repository, contents
from spcfactors.messages import notes

# A hook is given these for its own repository, which need not be the one that is audited.
_LOCATING = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")
# A repository's own settings can name a program for git to run as it lists files, or a place to fetch from.
_SAFELY = ("-c", "core.fsmonitor=", "-c", "protocol.allow=never", "--no-optional-locks")
_LIST = ("ls-files", "-z", "--cached", "--others", "--exclude-standard")
# A .gitignore that is a named pipe would keep git waiting for ever.
_MOST_SECONDS = 30


def from_git(folder: Path) -> list[str] | None:
    """List the files that git tracks or would add. Return None if git is missing or fails."""
    import subprocess

    if not (git := shutil.which("git")) or not os.path.isabs(git):
        return None
    command = [git, *_SAFELY, "--work-tree", str(repository.around(folder).top), *_LIST]
    environment = {name: value for name, value in os.environ.items() if name not in _LOCATING}
    environment |= {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "none"}
    try:
        run = subprocess.run(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MOST_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    if run.returncode:
        return None
    notes.add(*(f"Note: git: {notes.one_line(line)}" for line in os.fsdecode(run.stderr).splitlines()))
    return [os.fsdecode(name).rstrip("/") for name in run.stdout.split(b"\0") if name]


def _rules_in(folder: Path, place: Repository) -> Rules:
    path = folder / ".gitignore"
    data = b"" if os.path.islink(path) else contents(path)
    return len(folder.relative_to(place.top).parts), patterns.parse(data, place.ignores_case)


def _inherited(folder: Path, place: Repository) -> list[Rules] | None:
    """Return the ignore rules of the folders above this one, or None if they ignore this folder."""
    rules = [(0, patterns.parse(contents(path), place.ignores_case)) for path in place.exclude_files]
    names = folder.relative_to(place.top).parts
    for depth in range(len(names)):
        rules.append(_rules_in(place.top.joinpath(*names[:depth]), place))
        if is_ignored(names[: depth + 1], True, rules):
            return None
    return rules


def _walked(start: Path, place: Repository, inherited: list[Rules]) -> Iterator[str]:
    """Yield the files under a folder that are not ignored. A nested repository is yielded as a single name."""
    waiting = [(start, inherited)]
    while waiting:
        folder, rules = waiting.pop()
        try:
            entries = list(os.scandir(folder))
        except OSError as error:
            notes.add(f"Could not read {notes.one_line(os.path.relpath(folder))}: {error.strerror}.")
            continue
        rules, names = [*rules, _rules_in(folder, place)], folder.relative_to(place.top).parts
        inside = "".join(f"{name}/" for name in folder.relative_to(start).parts)
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if entry.name == ".git" or is_ignored([*names, entry.name], is_folder, rules):
                continue
            if is_folder and not os.path.exists(folder / entry.name / ".git"):
                waiting.append((folder / entry.name, rules))
            else:
                yield inside + entry.name


def names_in(folder: Path) -> set[str]:
    """List the files in a folder that git does not ignore. A nested repository is listed as a single name."""
    place = repository.around(folder)
    inherited = _inherited(folder, place)
    listed = from_git(folder) if place.exists else None
    if listed is not None and inherited is not None:
        return set(listed)
    if place.exists and listed is None:
        notes.add("Note: git could not be run, so any tracked files that the ignore files match were not read.")
    # A folder that is named is wanted, even if git ignores it. Git may then still know of files in it.
    return {*(listed or ()), *_walked(folder, place, inherited or [])}
