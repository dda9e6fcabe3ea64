"""The tables in tables/documents: against their transcriptions, through Pandoc, and in a compiled book."""

import re
import subprocess
import zipfile
from decimal import Decimal

import pytest

from tests.formats.test_latex import page_text
from tests.support import PRINTED, ROOT, needs, output, parse, records, rounded

DOCUMENTS = ROOT / "tables" / "documents"
NAMES = sorted(path.stem for path in DOCUMENTS.glob("*.csv"))


def command_of(name):
    return re.match(r"<!-- spcfactors (.*) -->", (DOCUMENTS / f"{name}.md").read_text(encoding="utf-8"))[1]


def cells(path, **fixed):
    """A CSV file's values, by their keys and their column. Any of our layouts, or a transcription's, will do."""
    keys = ("population", "m", "n", "df", "r", "theta", "p", "R", "trim", "estimator", "i")
    found = {}
    for row in records(path):
        down = fixed | {name: row.pop(name) for name in keys if name in row}
        for header, text in row.items():
            header = f"p={header}" if re.fullmatch(r"[\d.]+", header) else header
            settings = down | dict(word.split("=") for word in header.split() if "=" in word)
            column = settings.pop("parent", None) or " ".join(word for word in header.split() if "=" not in word)
            if text:
                found[column, frozenset(map(normalised, settings.items()))] = text
    return found


def normalised(setting):
    name, level = setting
    name, level = {"r": "df", "trim": "estimator"}.get(name, name), level.removeprefix("trimmed:")
    return name, Decimal(level) if re.fullmatch(r"[\d.]+", level) else level


# Each transcription, with the keys that it leaves unsaid, and our files that hold it, each with its one column.
PAIRS = {
    "factors": ({}, {"factors": ""}),
    "t-critical": ({}, {"t": ""}),
    "cadwell-1": ({}, {"cadwell-1": ""}),
    "cadwell-2": ({}, {"cadwell-2": ""}),
    "king-exact": ({}, {f"king-{k}": "beta0" if k % 2 else "beta" for k in range(1, 7)}),
    "king-bounds": ({}, {"king-7": "", "king-8": ""}),
    "burr-range-1": ({"population": "burr-population-1", "n": "5"}, {"burr-ranges": "pmf"}),
    "burr-range-2": ({"population": "burr-population-2", "n": "5"}, {"burr-ranges": "pmf"}),
    "jkb-13-1": ({}, {"jkb-13-1": "normal"}),
    "jkb-13-2": ({}, {"jkb-13-2": ""}),
    "jkb-13-3": ({}, {"jkb-13-3": "efficiency_percent"}),
    "jkb-13-4": ({}, {"jkb-13-4": ""}),
    "jkb-13-5": ({}, {"jkb-13-5": ""}),
    "jkb-mead": ({}, {"jkb-mead": "efficiency_percent"}),
    "jkb-mead-weights": ({}, {"jkb-mead-weights": "coefficient"}),
    "jkb-13-8": ({"estimator": "dixon"}, {"jkb-13-8": ""}),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_document_has_the_cells_of_its_transcription_but_for_the_errata(name):
    fixed, files = PAIRS[name]
    ours = {
        (only or column, keys): text
        for file, only in files.items()
        for (column, keys), text in cells(DOCUMENTS / f"{file}.csv").items()
    }
    differing = set()
    for place, printed in cells(PRINTED / f"{name}.csv", **fixed).items():
        if " " in printed:
            assert ours[place] == printed
            continue
        decimals = min((len(text.partition(".")[2]) for text in (printed, ours[place]) if text != "0"), default=0)
        # Where the original has more decimals than ours, they must lie within half of our last place.
        if abs(Decimal(rounded(ours[place], decimals)) - Decimal(printed)) > Decimal("0.5").scaleb(-decimals):
            differing.add(printed)
    errata = (ROOT / "tables" / "errata.md").read_text(encoding="utf-8").partition(f'<a id="{name}">')[2]
    assert differing <= set(re.findall(r"[-\d.]+", errata.partition("<a id")[0]))


@pytest.mark.parametrize("name", NAMES)
def test_a_file_is_the_output_of_the_command_that_it_records(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert output(command_of(name)) == (DOCUMENTS / f"{name}.md").read_text(encoding="utf-8")
    latex = (DOCUMENTS / f"{name}.tex").read_text(encoding="utf-8")
    assert output(latex.partition("\n")[0].removeprefix("% spcfactors ")) == latex
    assert f"({name}.csv)" in (DOCUMENTS / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["factors", "cadwell-1", "cadwell-2"])
def test_a_wide_table_is_in_one_piece(name):
    assert (DOCUMENTS / f"{name}.tex").read_text().count(r"\toprule") == 1


def test_kings_lower_bound_of_zero_has_decimals_for_people_alone():
    assert parse((DOCUMENTS / "king-7.csv").read_text())[-1]["beta0_lower m=25 n=10"] == "0"
    assert "& 0 " not in (DOCUMENTS / "king-7.tex").read_text() and "& 0 " in (DOCUMENTS / "factors.tex").read_text()


def pandoc(folder, target):
    source = "\n\n".join((DOCUMENTS / f"{name}.md").read_text(encoding="utf-8") for name in NAMES)
    subprocess.run(
        ["pandoc", "-V", "geometry:a4paper,margin=25mm", "-o", target], input=source.encode(), cwd=folder, check=True
    )
    return source


@needs("pandoc")
def test_pandoc_takes_the_header_row_for_the_header(tmp_path):
    source = pandoc(tmp_path, "all.html")
    heads = re.findall(r"<thead>(.*?)</thead>", (tmp_path / "all.html").read_text(encoding="utf-8"), re.S)
    rules = re.findall(r"^\|[ :|-]+\|$", source, re.M)
    assert [len(re.findall("<th[ >]", head)) for head in heads] == [rule.count("|") - 1 for rule in rules]
    assert max(rule.count("|") - 1 for rule in rules) <= 10 and not any("$" in head for head in heads)


def broken_numbers(source, text):
    numbers = set(re.findall(r"(?<=[ -])\d+\.\d+(?= +\|)", source))
    return numbers - set(re.findall(r"\d+\.\d+", text))


@needs("pandoc", "pdflatex", "pdftotext", tex=["lmodern.sty"])
def test_no_number_is_broken_in_pandocs_pdf(tmp_path):
    assert broken_numbers(pandoc(tmp_path, "main.pdf"), page_text(tmp_path)) == set()


@needs("pandoc", "soffice", "pdftotext")
def test_no_number_is_broken_in_word(tmp_path):
    source = pandoc(tmp_path, "main.docx")
    document = zipfile.ZipFile(tmp_path / "main.docx").read("word/document.xml").decode()
    assert document.count("<w:tblHeader") == document.count("<w:tbl>") > len(NAMES)
    convert = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/office", "--headless", "--convert-to", "pdf"]
    subprocess.run([*convert, "main.docx"], cwd=tmp_path, check=True, capture_output=True)
    assert broken_numbers(source, page_text(tmp_path)) == set()


@needs("pandoc")
def test_a_label_gives_pandoc_a_caption():
    source = output("factors -n 2:3 -c A2 --label tbl-a2 --caption Mine -f markdown")
    html = subprocess.run(["pandoc"], input=source, capture_output=True, text=True).stdout
    assert "<caption>Mine" in html and "tbl-a2" in html


@needs("pdflatex", "pdftotext", tex=["booktabs.sty", "longtable.sty", "array.sty"])
@pytest.mark.parametrize("kind", ["article", "book"])
def test_tables_come_out_in_order(kind, tmp_path):
    paths = sorted((ROOT / "tables").glob("**/*.tex"))
    preamble = rf"\documentclass{{{kind}}}\usepackage{{array,booktabs,longtable}}\begin{{document}}"
    (tmp_path / "main.tex").write_text(preamble + "".join(path.read_text() for path in paths) + r"\end{document}")
    subprocess.run(["pdflatex", "-interaction=nonstopmode", "main"], cwd=tmp_path, check=True, capture_output=True)
    numbers = [int(number) for number in re.findall(r"Table (\d+)(?::| \(continued\))", page_text(tmp_path))]
    assert numbers == sorted(numbers) and len(set(numbers)) == len(paths)
