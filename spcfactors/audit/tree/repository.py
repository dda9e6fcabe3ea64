"""A repository's settings, read without git."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from spcfactors.messages import notes

_SETTING = re.compile(r'^\s*(?:\[\s*([^\]\n]*?)\s*\])?[ \t]*(?:([\w-]+)[ \t]*=((?:"[^"\n]*"|[^\n#;])*))?', re.MULTILINE)
_MOST_INCLUDES = 10


def contents(path: Path) -> bytes:
    """The bytes of a regular file, and no bytes for anything else."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        notes.add(f"Could not read {notes.one_line(str(path))}: {error.strerror}.")
        return b""


def _settings(path: Path, depth: int = 0) -> dict[str, str]:
    """Read a git config file and those that it includes, as values by `section.name`."""
    found: dict[str, str] = {}
    section = ""
    for heading, name, written in _SETTING.findall(os.fsdecode(contents(path))):
        section = heading or section
        key, value = f"{section}.{name}".lower(), written.strip().replace('"', "").replace("\\\\", "\\")
        if key == "include.path" and depth < _MOST_INCLUDES:
            found |= _settings(path.parent / os.path.expanduser(value), depth + 1)
        elif name:
            found[key] = value
    return found


class Repository(NamedTuple):
    """The git repository that a folder lies in. Outside any, the folder is taken to be the top of a new one."""

    top: Path
    exists: bool
    ignores_case: bool
    # The files of ignore patterns that are outside the tree, the weakest first.
    exclude_files: list[Path]


def _pointed_to(folder: Path, pointer: str) -> Path:
    return folder / os.fsdecode(contents(folder / pointer)).removeprefix("gitdir:").strip().replace("\0", "")


def around(folder: Path) -> Repository:
    """Find the repository that holds a folder, and read its settings."""
    top = next((above for above in (folder, *folder.parents) if os.path.exists(above / ".git")), None)
    own = top and (top / ".git" if (top / ".git").is_dir() else _pointed_to(top, ".git"))
    common = [_pointed_to(own, "commondir")] if own else []  # the git folder that all its worktrees share
    home = Path(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")) / "git"
    system = [] if os.environ.get("GIT_CONFIG_NOSYSTEM") else [os.environ.get("GIT_CONFIG_SYSTEM", "/etc/gitconfig")]
    usual = [str(home / "config"), os.path.expanduser("~/.gitconfig")]
    users = [os.environ["GIT_CONFIG_GLOBAL"]] if "GIT_CONFIG_GLOBAL" in os.environ else usual
    files = [*map(Path, system + users), *(shared / "config" for shared in common)]
    settings = {key: value for file in files for key, value in _settings(file).items()}
    ignores_case = settings.get("core.ignorecase", "").lower() in ("true", "yes", "on", "1")
    excludes = (top or folder) / os.path.expanduser(settings.get("core.excludesfile", str(home / "ignore")))
    return Repository(
        top or folder, bool(top), ignores_case, [excludes, *(shared / "info/exclude" for shared in common)]
    )
