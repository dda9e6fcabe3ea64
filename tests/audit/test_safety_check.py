"""What holds of every audit and every fix, however a table was recognised."""

import random
import re
from decimal import Decimal
from itertools import pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.audit.layouts import STYLES
from benchmarks.audit.planted import SUFFIXES, planted
from spcfactors.audit.index import every_series
from spcfactors.audit.typos import is_typo
from tests.audit.support import audited, fixed_text, found
from tests.audit.test_finding import correct
from tests.support import DATA, column, invoke, output

SAMPLES = DATA / "samples"
NUMBER = r"\d*\.?\d+"
T = column("percentiles --statistic t --df 1:25 -p 0.975 -d 3", "value", "--layout", "long")
seeds, styles = st.integers(0, 2**32), st.sampled_from(sorted(STYLES.keys() - {"decimal commas"}))


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8"), name


def battered(style, seed):
    """A table with several faults of every kind, which may lie side by side."""
    draw = random.Random(seed)
    table = {name: correct(name)[:16] for name in draw.sample(["A2", "D3", "D4", "c4", "d2", "B4"], 3)}
    for cells in table.values():
        for k in draw.sample(range(16), draw.randrange(5)):
            off = Decimal(cells[k]) + Decimal(draw.choice([1, -1, 2, 30, 400])) / 1000
            cells[k] = draw.choice([str(abs(off)), str(abs(off)), cells[k - 1], cells[k][:-1] or "0", "1"])
    return STYLES[style](range(2, 18), table)


@settings(max_examples=60)
@given(styles, seeds)
def test_the_mends_are_among_the_findings_and_a_second_fix_changes_nothing(style, seed):
    text = battered(style, seed)
    fixed, reported = fixed_text(text), {f.cell.place.span[0]: Decimal(f.correct) for f in audited(text).findings}
    for old, new in zip(re.finditer(NUMBER, text), re.findall(NUMBER, fixed), strict=True):
        assert old[0] == new or reported[old.start()] == Decimal(new)
    assert fixed_text(fixed) == fixed


@settings(max_examples=80)
@given(
    st.sampled_from(
        ["2*{}", "3*{}", "rep({}, 2)", "rep({}, 3)", "{} * k", "k * {}", "k - {}", "{}/k", "sqrt({})", "{}^2"]
    ),
    st.integers(3, 22),
    st.booleans(),
)
def test_only_a_literal_that_stands_alone_is_mended(form, k, is_wrong):
    cell = f"{float(T[k]) + 0.4:.3f}" if is_wrong else T[k]
    text = f"t <- c({', '.join([*T[:k], form.format(cell), *T[k + 1 :]])})\n"
    assert fixed_text(text, "a.r") == text
    plain = text.replace(form.format(cell), cell)
    assert fixed_text(plain, "a.r") == f"t <- c({', '.join(T)})\n"


@settings(max_examples=25)
@given(st.integers(3, 5), st.integers(0, 100), st.integers(50, 299))
def test_a_table_in_significant_figures_is_judged_at_those(figures, start, place):
    cells = column(f"normal-cdf --function sf -z {start / 100}:{start / 100 + 3:.2f}:0.01 -d 12 --layout long", "sf")
    right = [format(Decimal(f"{Decimal(cell):.{figures}g}").normalize(), "f") for cell in cells]
    wrong = [*right[:place], str(Decimal(right[place]) * 2), *right[place + 1 :]]
    texts = ["tail = [" + ", ".join(version) + "]\n" for version in (right, wrong)]
    assert found(texts[0]) == [] and fixed_text(texts[1]) in texts and len(found(texts[1])) <= 1


@pytest.mark.parametrize(("last", "ones"), [(30, 5), (30, 200), (600, 5), (600, 3000)])
def test_a_tail_of_ones_is_one_finding_however_long(last, ones):
    cells = [*column(f"factors -n 2:{last} -c c4 -d 8", "c4"), *["1"] * ones]
    text = "n,c4\n" + "".join(f"{n},{cell}\n" for n, cell in enumerate(cells, 2))
    assert [(name, size) for name, size, _ in found(text, "a.csv")] == [("c4", last + 1)]


@pytest.mark.parametrize("padding", ["", "NA, ", "0, 0, "])
def test_a_first_value_that_looks_like_a_slip_for_a_lost_second_is_not_mended(padding):
    tried = 0
    for (one, other), places in product(pairwise(every_series()), (2, 3, 4, 5)):
        short, whole = ([f"{series(n):.{places}f}" for n in one.family.sizes[:7]] for series in (one, other))
        lost = short.pop(1)
        if one.family is other.family and float(lost) and (is_typo(short[0], lost) or not float(short[0])):
            start = f"x <- c({padding}{short[0]},"
            assert fixed_text(f"{start} {', '.join(short[1:])})\nx <- c({padding}{', '.join(whole)})").startswith(start)
            tried += 1
    assert tried > 10


@pytest.mark.parametrize("seed", [7701521, 7707686, 8808911, 9900863, 31407632])
def test_planted_losses_that_look_like_one_slip(seed):
    case = planted(seed)
    assert fixed_text(case.invalid) == case.invalid


def test_a_mend_is_left_if_the_gate_cannot_check_it(monkeypatch):
    def fail(claim):
        raise ArithmeticError

    right = f"t = [{', '.join(T)}]\n"
    invalid = right.replace("2.228", "2.282")
    assert fixed_text(invalid) == right != invalid
    monkeypatch.setattr("spcfactors.audit.fixing.safety_check.compare", fail)
    assert fixed_text(invalid) == invalid


def test_a_value_that_is_right_at_its_own_digits_is_minor():
    (finding,) = audited(f"c4 = [{', '.join(correct('c4')[:12])}]".replace("0.9515", "0.95")).findings
    assert (finding.is_error, finding.cause) == (False, "last digit")


@settings(max_examples=40)
@given(seeds)
def test_an_unnamed_run_that_often_disagrees_gets_one_finding_and_no_mend(seed):
    draw = random.Random(seed)
    off = draw.sample(range(2, 25), draw.randint(16, 20))
    text = str(
        [float(Decimal(cell) + Decimal(draw.choice([1, 1, 2, -1]) * (k in off)) / 1000) for k, cell in enumerate(T)]
    )
    assert len(found(text)) <= 1 and fixed_text(text) == text


@settings(max_examples=40)
@given(st.sampled_from(["python list", "csv", "markdown", "json"]), seeds)
def test_every_value_under_a_name_is_judged_or_noted(style, seed):
    draw = random.Random(seed)
    odd = [f"{draw.uniform(0.1, 5):.3f}" if draw.random() < 0.8 else cell for cell in correct("B4")[:12]]
    text = STYLES[style](range(2, 14), {"A2": correct("A2")[:12], "B4": odd, "D4": correct("D4")[:12]})
    result = audited(text, "a" + SUFFIXES.get(style, ".src"))
    places = {place for claim in result.claims for place in (*claim.unjudged, *(cell.place for cell in claim.cells))}
    assert len(places) == 36


def test_a_name_alone_obliges_nothing():
    assert invoke("audit -", stdin="D3 = [0.5, 0.25, 0.125, 7.75]").stderr == "No table of constants in 1 file.\n"


@pytest.mark.parametrize(
    ("name", "findings", "changes"),
    [
        ("find/three-figures.py", [("normal sf", 0.18, "0.429"), ("normal sf", 3.8, "0.0000723")], 2),
        ("find/last-lower.txt", [("A2", 8, "0.373"), ("D3", 8, "0.136"), ("D4", 8, "1.864")], 0),
        ("find/named-wrong.py", [("D3", 6, "0")], 0),
        ("find/tail-of-ones.csv", [("c4", 14, "0.9810")], 0),
        ("find/cell-lines.html", [("chi2", 1, "10.83"), ("chi2", 2, "13.82"), ("chi2", 3, "16.27")], 3),
        ("leave-alone/repeat-count.f90", [], 0),
        ("leave-alone/many-to-one.py", [("t", 6, "3.14")], 0),
    ],
)
def test_the_samples(name, findings, changes):
    text, fixed = sample(name)[0], fixed_text(*sample(name))
    assert found(*sample(name)) == findings
    assert sum(a != b for a, b in zip(text.split("\n"), fixed.split("\n"), strict=True)) == changes


@settings(max_examples=30)
@given(
    st.lists(st.sampled_from(["", " ", "\n", "\n  ", "\n\n"]), min_size=4, max_size=4), st.sampled_from(["", "b", "p"])
)
def test_a_finding_is_at_its_number(gaps, tag):
    inner = (f"<{tag}>{gaps[1]}", f"{gaps[2]}</{tag}>") if tag else ("", "")
    text = re.sub(r"<td>\n(.+)\n", rf"<td>{gaps[0]}{inner[0]}\1{inner[1]}{gaps[3]}", sample("find/cell-lines.html")[0])
    places = [finding.cell.place for finding in audited(text, "a.html").findings]
    assert [text.split("\n")[line - 1][at - 1 :][:5] for line, at, *_ in places] == ["10.82", "13.81", "16.26"]


@pytest.mark.parametrize("name", ["hidden-sheet.xlsx", "pivot.xlsx"])
def test_every_sheet_is_audited(name):
    result = invoke("audit", SAMPLES / "find" / name)
    assert result.exit_code == 1 and "should be 0.577" in result.stdout and "--sheet" not in result.stderr


def test_nothing_unread_is_called_clean(tmp_path):
    for name in ("table.docx", "old.xls", "broken.xlsx"):
        (tmp_path / name).write_bytes(b"PK\3\4\0\0")
    alone = invoke("audit", tmp_path / "table.docx")
    assert alone.exit_code == 0 and "Word files are not read" in alone.stderr and "git" not in alone.stderr
    (tmp_path / "a.py").write_text("x = 1\n")
    assert invoke("audit", tmp_path).stderr.endswith("No table of constants in 1 file. 3 files could not be read.\n")


@pytest.mark.parametrize("table", ["t -p 0.975 --df", "f -p 0.95 --df1 3 --df", "range -p 0.95 -n 3 --df"])
def test_a_slip_beside_the_row_for_infinity_does_no_harm(table):
    cells = column(f"percentiles --statistic {table} 1:20,inf -d 3 --layout long", "value")
    for k, digit in product((-3, -2, -1), "09"):
        invalid = [*cells]
        invalid[k] = cells[k][:-2] + digit + cells[k][-1]
        right, text = (f"k = [{', '.join(version)}]" for version in (cells, invalid))
        assert fixed_text(text) in (right, text)


@pytest.mark.parametrize("language", ["c", "python", "r"])
def test_a_stated_command_does_not_excuse_a_value_from_its_next_row(language):
    text = output(f"factors -n 2:12 -c d2 -d 3 -f {language}")
    assert found(text) == [] and found(text.replace("2.704", "2.847")) == [("d2", 7, "2.704")]


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda cells: [*cells[:-1], "2.317"], id="a last value that is no slip of the hand"),
        pytest.param(lambda cells: [*cells[:-2], "2.046", "2.600"], id="two typos with no right value beyond"),
        pytest.param(
            lambda cells: ["12.709", "4.305", "3.184", *cells[3:12], "2.610", *cells[13:]],
            id="a list that starts as another curve",
        ),
    ],
)
def test_wrong_values_at_an_end_of_a_bare_list_are_reported_and_left(spoil):
    text = f"k = [{', '.join(spoil(T))}]"
    assert found(text) and fixed_text(text) == text
