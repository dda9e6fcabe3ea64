"""Helpers shared by the tests and by the accuracy sweep."""

import csv
import io
import os
import re
import shlex
import shutil
import subprocess
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from spcfactors.cli import main
from spcfactors.commands.request import Request

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
REFERENCES = DATA / "references"
PRINTED = ROOT / "tables" / "printed"


def invoke(command, *more, stdin=None):
    return CliRunner().invoke(main, [*shlex.split(command), *map(str, more)], input=stdin, catch_exceptions=False)


def output(command, *more, stdin=None):
    result = invoke(command, *more, stdin=stdin)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def parse(text):
    return list(csv.DictReader(io.StringIO(text)))


def rows(command, *more, stdin=None):
    return parse(output(command, "--layout", "long", *more, stdin=stdin))


def column(command, name, *more, stdin=None):
    return [row[name] for row in rows(command, *more, stdin=stdin)]


def floats(command, name):
    return np.array(column(command, name, "-d", 10), dtype=float)


def is_one_message(text):
    """Whether a refusal is one line, or else one question with its answers."""
    return text.count("\n") == 1 or (text.count("Error: ") == 1 and bool(re.search("(to read it|your own):\n", text)))


def refusal(command, *more, stdin=None):
    """The one message of a command that must be refused."""
    result = invoke(command, *more, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, ""), result.output
    assert result.stderr.startswith("Error: ") and is_one_message(result.stderr), result.stderr
    return result.stderr


def records(path):
    return parse(Path(path).read_text(encoding="utf-8"))


def independent(is_precise=None):
    """The rows that `tests.references` wrote: all of them, or only those that are, or are not, to many digits."""
    paths = [path for path in sorted(REFERENCES.glob("*.csv")) if not path.name.startswith("outside-")]
    return [row for path in paths if is_precise in (None, path.name.startswith("precise_")) for row in records(path)]


def rounded(value, digits):
    return format(Decimal(str(value)).quantize(Decimal(10) ** -digits, ROUND_HALF_UP, Context(prec=200)), "f")


def quantities(command):
    """A command's unrounded columns, with their error estimates."""
    with np.errstate(all="ignore"):
        table = Request.of(*shlex.split(command)).blueprints()[0].table()
    return {field.name: quantity for field, quantity in zip(table.fields, table.columns, strict=True)}


def needs(*programs, tex=()):
    """Skips a test, naming what is missing. In CI, conftest.py turns a skip into a failure."""
    missing = [name for name in programs if not shutil.which(name)]
    missing += [name for name in tex if not _is_in_tex(name)]
    return pytest.mark.skipif(bool(missing), reason=f"not installed: {', '.join(missing)}")


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs the links, modes or owners of POSIX")


@cache
def _is_in_tex(name):
    return bool(shutil.which("kpsewhich")) and not subprocess.run(["kpsewhich", name], capture_output=True).returncode
