"""The examples in the docs and in --help run, and print what they show."""

import doctest
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

import spcfactors
from spcfactors.catalogue.approximations import APPROXIMATIONS
from spcfactors.catalogue.discrete import DISCRETE
from spcfactors.catalogue.engine import DeferredFunction
from spcfactors.catalogue.estimators import ESTIMATORS
from spcfactors.catalogue.factors import SETS
from spcfactors.catalogue.intervals import INTERVALS, SUBGROUP_ESTIMATORS
from spcfactors.catalogue.parents import PARENTS
from spcfactors.catalogue.registry import Entry
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS
from spcfactors.cli import main
from spcfactors.formats import FORMATS
from tests.support import DATA, PRINTED, ROOT, invoke, needs, output

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), *sorted((ROOT / "tables").glob("**/README.md"))]
PAGES.remove(ROOT / "tables" / "templates" / "README.md")
COMMANDS = main.list_commands(None)
REFERENCE = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", REFERENCE, re.M | re.S))
GUIDE = ROOT / "docs" / "guide.md"
REGISTRIES = [
    (PARENTS, ["range-cdf"]),
    (DISCRETE, ["discrete-range"]),
    (STATISTICS, ["percentiles"]),
    (ESTIMATORS, ["estimators"]),
    (TESTS, ["critical-values"]),
    (INTERVALS, ["intervals"]),
    (SUBGROUP_ESTIMATORS, ["intervals"]),
    (APPROXIMATIONS, ["normal-cdf", "percentiles"]),
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.fixture
def shell(tmp_path):
    program = tmp_path / "bin" / "spcfactors"
    program.parent.mkdir()
    program.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m spcfactors "$@"\n')
    program.chmod(0o755)
    env = os.environ | {"PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}

    def run(line):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(line, shell=True, cwd=tmp_path, env=env, encoding="utf-8", **streams).stdout

    return run


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_console_examples(page, shell):
    for block in blocks(page, "console"):
        commands = re.findall(r"^\$ (.*)", block, re.MULTILINE)
        assert "".join(f"$ {command}\n{shell(command)}" for command in commands) == block


@pytest.mark.parametrize("page", ["README.md", "docs/python-api.md"])
def test_python_examples(page):
    result = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@needs("pdflatex", "make", tex=["booktabs.sty", "longtable.sty"])
def test_the_makefile_recipe_builds_a_paper(shell, tmp_path):
    (tmp_path / "Makefile").write_text(blocks(GUIDE, "make")[0])
    body = r"See Table~\ref{tab:factors}.\input{factors}"
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}"
    (tmp_path / "paper.tex").write_text(preamble + r"\begin{document}" + body + r"\end{document}")
    shell("make")
    assert (tmp_path / "paper.pdf").exists() and "undefined" not in (tmp_path / "paper.log").read_text()


@needs("pandoc", "make")
def test_the_makefile_recipe_builds_a_word_file(shell, tmp_path):
    (tmp_path / "Makefile").write_text(blocks(GUIDE, "make")[1])
    (tmp_path / "report.md").write_text("# Report\n")
    shell("make")
    document = zipfile.ZipFile(tmp_path / "report.docx").read("word/document.xml").decode()
    assert "<w:tbl>" in document and ">2.114<" in document and "<m:oMath>" in document


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_ends_in_examples_that_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "tables" / "classic.csv", "my-table.csv")
    shutil.copy(DATA / "samples" / "gauge-readings.csv", "readings.csv")
    examples = output(command, "--help").partition("Examples:\n")[2].splitlines()
    assert examples
    for example in examples:
        assert invoke(example.strip().removeprefix("spcfactors")).exit_code == 0, example


def test_the_reference_lists_every_set():
    assert [name for name, members in SETS.items() if f"`{' '.join(members)}`" not in REFERENCE] == []


def test_the_reference_lists_every_format():
    assert [name for name in FORMATS if f"`{name}`" not in SECTIONS["Output"]] == []


def _engine_parts(value):
    """The functions that an entry takes from the engine, however deep: in its fields, properties or their tuples."""
    if isinstance(value, DeferredFunction):
        yield value.function
    elif isinstance(value, tuple):
        yield from (part for item in value for part in _engine_parts(item))
    elif isinstance(value, Entry):
        yield from _engine_parts(tuple(getattr(value, name) for name in dir(value) if not name.startswith("_")))


@pytest.mark.parametrize(("registry", "commands"), REGISTRIES, ids=[registry.what for registry, _ in REGISTRIES])
def test_every_entry_is_documented_and_has_its_mathematics(registry, commands):
    text = "".join(SECTIONS[f"`{command}`"] for command in commands)
    assert [entry.form for entry in registry if f"`{entry.form}`" not in text] == []
    parts = [list(_engine_parts(entry)) for entry in registry]
    assert any(parts) and all(callable(part) for own in parts for part in own)


@pytest.mark.parametrize("page", ["README.md", "docs/guide.md", "docs/names.md"])
def test_each_question_and_each_name_has_a_command_that_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "tables" / "classic.csv", "my-table.csv")
    commands = re.findall(
        r"^\| .* \| `(?!spcfactors \.\.\.)([^`]*)` \|$", (ROOT / page).read_text(encoding="utf-8"), re.M
    )
    assert commands and [command for command in commands if invoke(command).exit_code] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in _anchors(target)), (path, anchor)


def _anchors(page):
    text = page.read_text(encoding="utf-8")
    headings = [re.sub(r"[^\w -]", "", title.lower()) for title in re.findall("^#+ (.*)", text, re.MULTILINE)]
    return [heading.replace(" ", "-") for heading in headings] + re.findall('<a id="(.*?)"', text)


@pytest.mark.parametrize("name", ["c4", "d2", "d3", "factor", "range_cdf", "range_sf", "range_pdf", "range_quantile"])
def test_each_public_function_has_a_full_docstring_whose_example_runs(name):
    text = getattr(spcfactors, name).__doc__
    assert re.findall(r"(\w+)\n *-{3,}", text) == ["Parameters", "Returns", "Notes", "References", "Examples"]
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, None, 0))
    assert result.attempted and not result.failed


def test_every_transcription_is_in_the_errata():
    errata = (ROOT / "tables" / "errata.md").read_text()
    assert [path.name for path in PRINTED.glob("*.csv") if path.name not in errata] == []
