import json
import os
import re
import shlex
import subprocess
import sys
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from spcfactors.catalogue.factors import SETS
from spcfactors.formats import FORMATS
from tests.support import invoke, output, parse

NASTY = "50% of $x_1$ & {y} | [b]z[/b] --> <i> \\input #1 ~^ 'q'"


def numbers(text):
    return sorted(re.findall(r"(?<![\w.=])\d+\.\d{3,}(?!\w)", text))


@pytest.mark.parametrize("name", [name for name, known in FORMATS.items() if not known.is_binary])
@pytest.mark.parametrize("command", ["factors", "order-stats -n 3,4", "factors -n 2:3 -c c4,A -d 30"])
def test_every_format_shows_the_same_digits(name, command):
    text = output(command, "-f", name)
    assert numbers(text) == numbers(output(command)) and text.endswith("\n") and "\r" not in text
    assert command != "factors" or "1.880" in text


@pytest.mark.parametrize("columns", [40, 60, 80, 132])
def test_the_terminal_table_splits_and_cuts_no_digit(columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    text = output("factors -f text")
    assert numbers(text) == numbers(output("factors"))
    assert max(map(len, text.splitlines())) <= columns
    assert columns < 60 or all(f"Chart for {name}" in text for name in ("averages", "standard deviations", "ranges"))


def test_json_has_numbers_as_numbers_and_the_same_fields():
    found = json.loads(output("factors -n 2 -c A2,D3 -k 2 -f json --caption", NASTY), parse_float=Decimal)
    assert found["rows"] == [{"n": 2, "A2": Decimal("1.253"), "D3": 0}]
    assert (found["caption"], found["parameters"], found["columns"]) == (NASTY, {"sigmas": 2}, ["n", "A2", "D3"])
    assert json.loads(output("percentiles --statistic t --df inf -p 0.5 -f json"))["rows"] == [
        {"df": "inf", "p=0.5": 0}
    ]
    assert json.loads(output("order-stats -n 1,2 -f json"))["rows"][1]["mean n=1"] is None


@pytest.mark.parametrize(("name", "pattern"), [("markdown", r"<!-- (.*?) -->\n"), ("latex", r"% (.*)\n")])
def test_the_comment_makes_the_table_again(name, pattern):
    text = output("percentiles -n '2(1)4' -p 0.10 -p .5 --upper -d 2 --layout long -f", name, "--caption", NASTY)
    program, *arguments = shlex.split(re.match(pattern, text)[1])
    assert program == "spcfactors" and output("", *arguments) == text


def test_the_users_text_stays_text():
    assert NASTY in output("factors -f text --caption", NASTY)
    caption = output("factors -f markdown --caption", NASTY + "\n| x").splitlines()[2]
    assert re.sub(r"\\(.)", r"\1", caption) == f"**{NASTY} | x**"
    assert not re.search(r"[|<>\[$&]", re.sub(r"\\.", "", caption))


@pytest.mark.parametrize("command", ["factors -n 2:120", "factors --list"])
def test_markdown_rows_line_up_with_their_header(command):
    table = [line for line in output(command, "-f", "markdown").splitlines() if line.startswith("|")]
    assert len(table) > 50 and len(set(map(len, table))) == 1


def test_the_listing_covers_every_set():
    sets = {name for row in parse(output("factors --list")) for name in row["set"].split()}
    assert sets == set(SETS) > {"classic", "gauge-k", "xbar-r"}


def test_html_is_a_semantic_table_and_user_text_is_escaped():
    page = output("factors -f html --standalone --caption", "<script>x</script> --> & $a_1$")
    assert '<th scope="colgroup" colspan="3">Chart for averages</th>' in page and "<i>A</i><sub>2</sub>" in page
    assert "<figcaption>&lt;script&gt;x&lt;/script&gt; --&gt; &amp; $a_1$</figcaption>" in page
    assert page.startswith("<!DOCTYPE html>") and page.count("-->") == 1
    assert not re.search(r"<script|https?:|src=|url\(", page)


def test_a_workbook_has_numbers_that_show_our_digits(tmp_path):
    output("factors -n 2,7 --caption =1+1 -o", tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert (sheet["A1"].value, sheet["A1"].data_type, sheet.freeze_panes) == ("=1+1", "s", "B5")
    assert (sheet["C4"].value, sheet["C5"].value, sheet["C5"].number_format) == ("A2", 1.88, "0.000")
    assert "B2:D2" in sheet.merged_cells and sheet.cell(sheet.max_row, 1).value.startswith("spcfactors factors")
    assert {entry.date_time[0] for entry in zipfile.ZipFile(tmp_path / "a.xlsx").infolist()} == {1980}
    assert invoke("factors -n 2,7 --caption =1+1 -f xlsx").stdout_bytes == (tmp_path / "a.xlsx").read_bytes()


@pytest.mark.parametrize("command", ["discrete-range --dist uniform:1,6 -n 2 --exact", "factors -n 2 -c A2 -d 20"])
def test_what_excel_cannot_hold_is_text(command, tmp_path):
    output(command, "-o", tmp_path / "a.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active.values for cell in row]
    assert output(command).splitlines()[1].split(",")[1] in cells


def test_people_get_words_and_a_constant_key_once():
    text = output("estimators -n 4,5 --estimator mean-deviation,thickened:2 -f text")
    assert "Thickened range 2" in text and "thickened:2" not in text
    title, _, constant, _, _, _, _, labels, *_ = output("oc -m 5,10 -n 2,5 --alpha 0.05 -f text").splitlines()
    assert title and (constant, labels.split()) == ("theta = 0", ["m", *["k", "A2", "beta0"] * 2])


@pytest.mark.parametrize("name", ["text", "latex", "html"])
def test_people_get_limits_in_pairs_under_a_key_that_is_named_once(name):
    command = "intervals -n 5,10 --confidence 0.9,0.95"
    text = output(command, "-f", name).replace(command, "")
    header = text[: text.index("0.6493")].lower()
    assert re.findall("lower|upper", header) == ["lower", "upper"] * 2
    assert len(re.findall("confidence(?! limits)", header)) == 1


def test_markdown_names_the_key_in_each_column_as_a_person_would():
    assert r"| $\beta_0$ ($n$ = 2) | $\beta$ ($n$ = 2) |" in re.sub(" +", " ", output("oc -f markdown"))


def test_keys_line_up_for_people_alone():
    assert re.findall(r"^ *([\d.]+) ", output("cusum --shift 0.75,1,1.5 -f text"), re.M) == ["0.75", "1.00", "1.50"]
    assert "\n0.5,1.5," in output("cusum --shift 0.75,1,1.5")


def test_a_few_normal_deviates_are_a_plain_column_for_people():
    assert output("normal-cdf -z 3,4.5 -f text").splitlines()[2].split() == ["z", "cdf"]
    assert output("normal-cdf -z 3,4.5") == "z,0.00\n3.0,0.9987\n4.5,1.0000\n"


def test_a_workbook_has_the_same_bytes_with_and_without_lxml(tmp_path):
    script = "import sys, openpyxl, spcfactors; print(openpyxl.LXML); "
    script += "spcfactors.table('oc', caption=' µ <').save(sys.argv[1])"
    for uses in ("True", "False"):
        command = [sys.executable, "-X", "utf8", "-c", script, tmp_path / f"{uses}.xlsx"]
        assert subprocess.check_output(command, env=os.environ | {"OPENPYXL_LXML": uses}, text=True).strip() == uses
    data = (tmp_path / "True.xlsx").read_bytes()
    assert data == (tmp_path / "False.xlsx").read_bytes() and b"penpyxl" not in data
