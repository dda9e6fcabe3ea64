"""Paths on the command line. On Windows no shell expands them, so that is done here, and for paths alone."""

import glob
import os
from typing import Any

import click


def expanded(path: str) -> list[str]:
    """The paths that a path with wildcards stands for. One that exists stands for itself."""
    if os.name != "nt" or os.path.lexists(path):
        return [path]
    return sorted(glob.glob(path, recursive=True)) or [path]


def each_expanded(ctx: click.Context, parameter: click.Parameter, paths: tuple[str, ...]) -> tuple[str, ...]:
    """The callback of an option or an argument that takes several paths. Its type is a `FilePath`."""
    return tuple(match for path in paths for match in expanded(path))


class FilePath(click.Path):
    """The type of an option that names a file, or `-`. It expands `~` and variables."""

    def __init__(self) -> None:
        super().__init__(readable=False, allow_dash=True)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if os.name == "nt" and isinstance(value, str) and not os.path.lexists(value):
            value = os.path.expandvars(os.path.expanduser(value))
        return super().convert(value, param, ctx)
