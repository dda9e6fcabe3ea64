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
    # Its own git folder, and the one that all its worktrees share.
    own: Path | None
    common: Path | None
    settings: dict[str, str]

    @property
    def ignores_case(self) -> bool:
        return self.settings.get("core.ignorecase", "").lower() in ("true", "yes", "on", "1")

    @property
    def exclude_files(self) -> list[Path]:
        """The files of ignore patterns that are outside the tree, the weakest first."""
        usual = str(_user_folder() / "ignore")
        users = self.top / os.path.expanduser(self.settings.get("core.excludesfile", usual))
        return [users, *([self.common / "info" / "exclude"] if self.common else [])]


def _user_folder() -> Path:
    return Path(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")) / "git"


def _pointed_to(folder: Path, pointer: str) -> Path:
    return folder / os.fsdecode(contents(folder / pointer)).removeprefix("gitdir:").strip().replace("\0", "")


def around(folder: Path) -> Repository:
    """Find the repository that holds a folder, and read its settings."""
    top = next((above for above in (folder, *folder.parents) if os.path.exists(above / ".git")), None)
    own = top and (top / ".git" if (top / ".git").is_dir() else _pointed_to(top, ".git"))
    common = own and _pointed_to(own, "commondir")
    system = [] if os.environ.get("GIT_CONFIG_NOSYSTEM") else [os.environ.get("GIT_CONFIG_SYSTEM", "/etc/gitconfig")]
    usual = [str(_user_folder() / "config"), os.path.expanduser("~/.gitconfig")]
    users = [os.environ["GIT_CONFIG_GLOBAL"]] if "GIT_CONFIG_GLOBAL" in os.environ else usual
    files = [*map(Path, system + users), *([common / "config"] if common else [])]
    return Repository(top or folder, own, common, {k: v for file in files for k, v in _settings(file).items()})
