import json
import re
import shlex
from decimal import Decimal

import pytest

from spcfactors.formats import FORMATS, markdown
from tests.support import output, parse

NASTY = "50% of $x_1$ & {y} | [b]z[/b] --> <i> \\input #1 ~^ 'q'"


def numbers(text):
    return sorted(re.findall(r"(?<![\w.=])\d+\.\d{3,}(?!\w)", text))


@pytest.mark.parametrize("name", FORMATS)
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


def test_a_long_markdown_table_is_the_same_in_slices(monkeypatch):
    whole = output("factors -n 2:120 -f markdown")
    monkeypatch.setattr(markdown, "_SLICE_CELLS", 100)
    assert output("factors -n 2:120 -f markdown") == whole


def test_the_listing_covers_every_set():
    sets = {name for row in parse(output("factors --list")) for name in row["set"].split()}
    assert sets == {"classic", "legacy", "individuals", "moments", "false-alarm", "gauge", "median", "chi-fit"}
