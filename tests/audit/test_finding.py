"""What `audit` finds in one text, and what `--fix` makes of it."""

import random
import re
from decimal import Decimal
from functools import cache
from itertools import cycle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.audit.layouts import STYLES
from tests.audit.support import audited, fixed_text, found
from tests.support import DATA, ROOT, column, invoke, output, parse, rows

pytestmark = pytest.mark.usefixtures("quiet_floats")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("limits.py", [("A3", 8, "1.099")]),
        ("constants.R", [("d2", 10, "3.078")]),
        ("Factors.java", [("D4", 2, "3.267")]),
        ("rows.kt", [("D3", 7, "0.076")]),
        ("drift.js", [("A2", 30, "0.134"), ("A2", 40, "0.110"), ("A2", 50, "0.094")]),
        ("seed.sql", [("B6", 5, "1.964")]),
        ("ramp.py", []),
    ],
)
def test_the_samples(name, expected):
    text = (DATA / "samples" / "code" / name).read_text()
    assert found(text) == expected and found(fixed_text(text)) == []


def test_a_run_that_is_named_for_another_constant_is_reported_and_left():
    text = (DATA / "samples" / "code" / "mislabelled.ts").read_text()
    (wrong,) = audited(text).findings
    assert (wrong.name, wrong.cause, fixed_text(text)) == ("D3", "holds the values of B3", text)
    assert found("D2_TABLE = [1.128, 1.693, 2.059, 2.326]\ninv_d2 = [0.8862, 0.5908, 0.4857, 0.4299]") == []


@pytest.mark.parametrize("key_tag", ["td", "th"])
@pytest.mark.parametrize(("names", "misnamed"), [("A2 d2 D4", []), ("A2 d2 B4", ["B4"])])
def test_an_html_column_has_its_own_header_whatever_the_tag_of_its_keys(key_tag, names, misnamed):
    lines = ["<table><tr>" + "".join(f"<th>{name}</th>" for name in ["n", *names.split()]) + "</tr>"]
    for n, *values in map(dict.values, rows("factors -n 2:10 -c A2,d2,D4")):
        lines.append(f"<tr><{key_tag}>{n}</{key_tag}>" + "".join(f"<td>{value}</td>" for value in values) + "</tr>")
    assert [finding.name for finding in audited("\n".join(lines)).findings] == misnamed


def test_a_header_row_that_a_span_makes_shorter_names_no_column_wrongly():
    assert found(output("factors -f html").replace("spcfactors ", "")) == []


NAMES = "A A2 A3 c4 B3 B4 B5 B6 d2 d3 D1 D2 D3 D4 E2 c2 K3 d4".split()


@cache
def correct(name):
    return column(f"factors -c {name}", name)


def corrupted(style, seed):
    """A right table, the same with up to two wrong digits in each column, and the size and right value of each."""
    draw = random.Random(seed)
    sizes, short = range(2, draw.randint(15, 26)), draw.random() < 0.4

    def spelt(cell):
        if cell == "0":
            return "0.0"
        return re.sub(r"(?<=\.\d)(\d*?)0+$", r"\1", cell) if short else cell

    table = {
        name: [spelt(cell) for cell in correct(name)[: len(sizes)]] for name in draw.sample(NAMES, draw.randint(1, 4))
    }
    invalid, wrong = {name: list(cells) for name, cells in table.items()}, []
    for name, cells in invalid.items():
        for k in draw.sample([k for k, cell in enumerate(cells) if len(cell) > 4], draw.randint(0, 2)):
            place = draw.randrange(2, len(cells[k]))
            digit = draw.choice([digit for digit in "123456789" if digit != cells[k][place]])
            cells[k] = cells[k][:place] + digit + cells[k][place + 1 :]
            wrong.append((sizes[k], correct(name)[k]))
    return STYLES[style](sizes, table), STYLES[style](sizes, invalid), sorted(wrong)


@settings(max_examples=100)
@given(st.sampled_from(sorted(STYLES)), st.integers(0, 2**32))
def test_a_corrupted_cell_is_restored_or_left_and_no_other_is_touched(style, seed):
    original, text, _ = corrupted(style, seed)
    assert found(original) == []
    versions = (re.split(r"(\d+\.\d+)", version) for version in (original, text, fixed_text(text)))
    assert all(after in (right, before) for right, before, after in zip(*versions, strict=True))


def test_nearly_every_corrupted_table_is_found_and_restored_whole():
    """About one in 100 is not: a short list with too few right values left, or last digits that lean one way."""
    cases = [corrupted(style, seed) for seed, style in zip(range(300), cycle(sorted(STYLES)))]
    assert sum(sorted(entry[1:] for entry in found(text)) == wrong for _, text, wrong in cases) >= 299
    assert sum(fixed_text(text) == original for original, text, _ in cases) >= 295


@pytest.mark.parametrize(
    ("command", "size", "name", "place"),
    [
        ("percentiles --statistic t --df 1:30,40,60,120 -p 0.975 -d 3", "df", "t", 11),
        ("critical-values --test grubbs -n 3:20 --alpha 0.05 -d 3", "n", "grubbs", 5),
        ("critical-values --test grubbs -n 3:40 --alpha 0.05 --method bonferroni", "n", "grubbs", 30),
        ("critical-values --test dixon:r10 -n 3:10 --alpha 0.1 -d 3", "n", "dixon:r10", 0),
        ("critical-values --test dixon -n 3:25 --alpha 0.1 -d 3", "n", "dixon", 12),
        ("factors -n 2:15 -m 3 -c d2star", "n", "d2star", 4),
    ],
)
@pytest.mark.parametrize("style", ["r vector", "map"])
def test_other_tables(command, size, name, place, style):
    table = rows(command)
    sizes, cells = [int(row[size]) for row in table], [list(row.values())[-1] for row in table]
    invalid = [*cells[:place], str(Decimal(cells[place]) + Decimal("0.02")), *cells[place + 1 :]]
    assert found(STYLES[style](sizes, {"x": invalid})) == [(name, sizes[place], cells[place])]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t = [12.71, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.131, 2.086, 2.042, 1.96]", []),
        ("t = {1: 12.706, 2: 4.303, 3: 3.182, 5: 2.571, 10: 2.228, 30: 2.042, 1000: 1.96}", []),
        ("N = [2, 3, 4, 5, 7, 9]\nA2 = [1.880, 1.023, 0.729, 0.577, 0.419, 0.373]", [("A2", 9, "0.337")]),
        ("{5: 2.326, 10: 3.078, 15: 3.472, 20: 3.753, 25: 3.931}", [("d2", 20, "3.735")]),
        ("x = [1.88, 1.02, 0.73, 0.58, 0.48, 0.24, 0.37]", [("A2", 7, "0.42")]),
        ("x = [1.880, 1.023, 0.729, 0.577, 0.483, 0, 0, 0, 0]", []),
        ("x = 1.880, 1.023, 0.729, 0.577, 3.267, 2.575, 2.282, 2.114", []),
        ("K3 = {2: 0.7071, 3: 0.5231, 4: 0.4476}", [("K3", 4, "0.4467")]),
        ("A2 = {5: 0.577, 6: 0.483, 7: 0.419}\nD3 = {5: 0, 6: 0, 7: 0}", [("D3", 7, "0.076")]),
        (
            "[{n: 5, A2: .577, D3: null}, {n: 6, A2: .483, D3: null},"
            "{n: 7, A2: .419, D3: .067}, {n: 8, A2: .373, D3: .136}]",
            [("D3", 7, "0.076")],
        ),
        (
            'u = "http://x"; d = [1.128, 1.693, 2.059, 2.362, 2.534] /* 1.880, 1.023, 0.792, 0.577, 0.483 */',
            [("d2", 5, "2.326")],
        ),
    ],
)
def test_forms(text, expected):
    assert found(text) == expected


def test_a_double_is_judged_at_the_figures_that_it_holds():
    values = [float(value) for value in column("factors -n 2:8 -c c4 -d 20", "c4")]
    assert found(repr([float(np.nextafter(value, 1)) for value in values])) == []
    assert [entry[:2] for entry in found(repr([*values[:3], values[3] + 1e-12, *values[4:]]))] == [("c4", 5)]


def test_a_list_that_skips_an_entry_is_not_mended():
    cells = correct("d2")
    text = f"d2 = [{', '.join(cells[:11] + cells[12:17])}]"
    assert found(text) and fixed_text(text) == text


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("x = [1.128, 1.693, 2.095,  # spcfactors: ignore\n 2.326, 2.534, 2.704, 2.874]", 1),
        ("# spcfactors: ignore\nx = [1.128, 1.693, 2.095,\n 2.326, 2.534, 2.704, 2.874]", 0),
        ("x = [  // spcfactors: ignore\n1.128, 1.693, 2.095,\n 2.326, 2.534, 2.704, 2.874]", 0),
        ("x = [1.128, 1.693, 2.095,\n 2.326, 2.534, 2.704, 2.874,\n]  # spcfactors: ignore", 0),
        ("x = [1.128, 1.693, 2.095,\n# spcfactors: ignore\n 2.326, 2.534, 2.704, 2.874]", 1),
        ("# spcfactors: ignore\nx = [1.128, 1.693, 2.095, 2.326, 2.534]\ny = [1.880, 1.023, 0.792, 0.577, 0.483]", 1),
        ("x = [1.128, 1.693, 2.095, 2.326, 2.534]\n\n# spcfactors: ignore-file", 0),
    ],
)
def test_a_comment_silences_a_line_or_a_run(text, count):
    assert len(found(text)) == count


def test_random_numbers_hold_no_table():
    draw = np.random.default_rng(4)
    noise = "\n".join(",".join(f"{x:.3f}" for x in row) for row in draw.uniform(0, 2.5, (3000, 10)))
    ramps = "\n".join(str(np.linspace(*draw.uniform(0, 3, 2), 60).round(3).tolist()) for _ in range(300))
    assert audited(f"outliers\n{noise}\n{ramps}").claims == []


def test_our_own_tables_have_no_finding():
    paths = [path for path in (ROOT / "tables").glob("*.*") if "decimals" not in path.name and path.suffix != ".xlsx"]
    result = invoke("audit", *paths)
    assert (result.exit_code, result.stdout) == (0, "") and "t-critical.csv: t (10 runs)" in result.stderr


def test_the_printed_table_has_the_same_findings_as_under_check():
    path = ROOT / "tables" / "printed" / "factors.csv"
    checked = {(r["column"], r["n"], r["correct"], r["cause"]) for r in parse(invoke("factors --check", path).stdout)}
    assert {
        (r["name"], r["n"], r["correct"], r["cause"]) for r in parse(invoke("audit -f csv", path).stdout)
    } == checked
