"""What a file or a user states outranks what is inferred: no reading is lost, and --cells reads exactly its cells."""

import datetime
import random
import re
import shlex
from collections import Counter
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcfactors.reading import plain_text
from spcfactors.reading.population.cells import letters
from tests.reading import sheets
from tests.reading.kinds import KINDS
from tests.reading.sheets import population
from tests.reading.test_ordinary_files import workbook
from tests.support import DATA, invoke, parse, refusal

SAMPLES = DATA / "samples" / "populations"
SUMMARY = "discrete-range --summary --population"


def count_and_mean(found):
    return found.total(), round(float(sum(value * int(count) for value, count in found.items())) / found.total(), 5)


def offered(path, *options):
    return [shlex.split(text) for text in re.findall("`(.+?)`", refusal(SUMMARY, path, *options))]


@pytest.fixture
def small_ends(monkeypatch):
    """Make a file of a few thousand lines take the path of the large ones."""
    monkeypatch.setattr(plain_text, "_END", 1500)
    monkeypatch.setattr(plain_text, "_PIECE", 2000)


@pytest.mark.parametrize(
    ("name", "count", "mean"),
    [
        ("machines.csv", 8, 10.0075),
        ("suppliers.csv", 10, 1.007),
        ("shifts.csv", 50, 10.0032),
        ("last-lot.csv", 20, 9.65),
        ("machines-mixed.csv", 8, 10.0125),
        ("new-operator.csv", 6, 10.0),
        ("first-is-mean.csv", 5, 10.25),
        ("tab-in-remark.csv", 4, 10.075),
        ("title-then-row.txt", 40, 29.27898),
        ("gauge-grid.csv", 40, 72.05),
        ("spanned.html", 3, 11.33333),
        ("numbered-header.csv", 12, 61.52525),
    ],
)
def test_the_samples_that_are_read(name, count, mean):
    assert count_and_mean(population(SAMPLES / name)) == (count, mean)


@pytest.mark.parametrize(
    ("name", "count", "mean"),
    [
        ("rating.csv", 5, 6.4),
        ("along-a-row.csv", 8, 412.5),
        ("reading-weight.csv", 6, 500.5),
        ("durations.xlsx", 8, 126.5),
        ("ends-in-sd.csv", 10, 0.2214),
        ("two-headers.csv", 10, 24.5),
    ],
)
def test_one_answer_to_each_question_is_right(name, count, mean):
    assert (count, mean) in [count_and_mean(population(SAMPLES / name, answer)) for answer in offered(SAMPLES / name)]


def test_a_question_shows_the_corner_of_its_table():
    lines = refusal(SUMMARY, SAMPLES / "rating.csv").splitlines()
    assert [line.split() for line in lines[-7:-4]] == [["A", "B"], ["1", "Rating", "Value"], ["2", "Good", "7"]]


@pytest.mark.parametrize(
    "text",
    [
        "x,F(x)\n1,0.1\n2,0.35\n3,0.8\n4,1.0\n",
        "x,p\n1,.2\n2,.7\n3,1\n",
        "x,%\n1,20\n2,70\n3,100\n",
        "5,.2\n6,.7\n7,1\n",
    ],
)
def test_a_column_that_rises_to_one_is_no_set_of_probabilities(text):
    assert "cumulative" in refusal(f"{SUMMARY} -", stdin=text)


@pytest.mark.parametrize("header", ["Reading,Weight", "Measurement,Qty", "value,weight", "Reading,Count"])
def test_header_words_do_not_make_weights_of_weighings(header):
    text = header + "\n1,502\n2,498\n3,501\n4,499\n5,503\n6,500\n"
    assert f"`--column {header.split(',')[1]}` reads 6 observations, 498 to 503" in refusal(f"{SUMMARY} -", stdin=text)


def changed_sheet(seed):
    """A plain file, changed in ways that must not matter, and its readings."""
    draw = random.Random(seed)
    centre, sd, decimals = draw.choice(sheets.PROCESSES)
    readings = [f"{draw.gauss(float(centre), sd):.{decimals}f}" for _ in range(draw.choice((6, 10, 25)))]
    readings *= draw.choice((1, 1, 10, 100))
    if order := draw.choice((0, 0, 1, -1)):
        readings.sort(key=lambda x: order * float(x))
    rows = [["Diameter"], *([x] for x in readings)]
    if label := draw.choice([None, str, "P{:02}".format]):
        rows = [[label(k) if k else "Part", *row] for k, row in enumerate(rows)]
    for _ in range(draw.randint(0, 2)):
        rows = sheets.with_words(rows, draw)
    return rows, Counter(map(Decimal, readings))


@pytest.mark.parametrize("kind", ["a.csv", "a.tsv"])
def test_words_sorting_and_length_do_not_change_the_readings(kind, tmp_path, small_ends):
    for seed in range(200):
        rows, readings = changed_sheet(f"{kind}{seed}")
        (tmp_path / kind).write_bytes(KINDS[kind]([], rows))
        assert population(tmp_path / kind) == readings, seed


@pytest.mark.parametrize("machines", [("Haas", "DMU 50"), ("DMU 50", "Haas"), ("Old lathe", "Mazak")])
def test_a_label_of_two_words_among_spaces_loses_no_reading(machines, tmp_path):
    readings = ["10.01", "10.06", "9.95", "10.02", "10.00", "10.01", "9.99"]
    (path := tmp_path / "a.txt").write_text(
        "Machine Diameter\n" + "".join(f"{machines[k > 3]} {x}\n" for k, x in enumerate(readings))
    )
    assert Counter(map(Decimal, readings)) in [population(path, answer) for answer in offered(path)]


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("Avg,10.01", "excluded line 6 ('Avg'): it equals the mean of the observations."),
        ("Total,3", "excluded line 6 ('Total'): it names a summary, and lies far outside"),
        ("USL,10.02", "excluded line 6 ('USL'): it names a specification"),
        (",40.02", "excluded line 6: it equals the sum of the observations."),
        ("Yield,98", "excluded line 6 ('Yield'): it has a word in place of its number"),
        (",10.02", "Read 5 observations"),
        ("P4a,10.02", "Read 5 observations"),
        (",10.01", "read line 6, though it equals the mean of the others"),
        ("Avg,10.03", "may be an observation"),
        ("Retest,10.01", "may be an observation"),
    ],
)
def test_each_reason_and_each_doubt(row, says):
    assert says in invoke(f"{SUMMARY} -", stdin=f"Part,Bore\nP1,10.01\nP2,10.03\nP3,9.98\nP4,10.00\n{row}\n").stderr


def test_a_large_file_counts_its_excluded_rows_and_asks_about_its_doubtful_ones(small_ends, tmp_path):
    block = "a,10.01\nb,10.02\nc,10.04\nTotal,30.07\n"
    said = invoke(f"{SUMMARY} -", stdin="Head,Bore\n" + block * 500).stderr
    assert "Read 1,500 observations" in said and "excluded 500 lines" in said
    half = "Good,7\nPoor,3\n" * 500
    (path := tmp_path / "a.csv").write_text(f"Rating,Value\n{half}Average,4\nGood,8\nAverage,4\n{half}")
    assert sorted(population(path, answer).total() for answer in offered(path)) == [2001, 2003]


_CORNERS = st.tuples(st.integers(1, 700), st.integers(0, 3))


@settings(max_examples=60)
@given(st.lists(st.tuples(_CORNERS, _CORNERS), min_size=1, max_size=3), st.sampled_from(["a.csv", "a.tsv", "a.html"]))
def test_cells_reads_exactly_those_cells(tmp_path_factory, areas, kind):
    rows = [["Total", *(f"{(k * 7 + j) % 23}.5" for j in range(3))] for k in range(650)]
    (path := tmp_path_factory.mktemp("cells") / kind).write_bytes(KINDS[kind]([], rows))
    first = 2 if kind == "a.html" else 1  # its first line is the tag of the table
    cells = {
        (line, k)
        for (a, left), (b, right) in areas
        for line in range(max(first, min(a, b)), min(max(a, b) + 1, 650 + first))
        for k in range(max(1, min(left, right)), max(left, right) + 1)
    }
    text = ",".join(f"{letters(left)}{a}:{letters(right)}{b}" for (a, left), (b, right) in areas)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_text, "_END", 500)
        patch.setattr(plain_text, "_PIECE", 700)
        if cells:
            assert population(path, ["--cells", text]) == Counter(Decimal(rows[n - first][k]) for n, k in cells)
        else:
            assert "hold no numbers" in refusal(SUMMARY, path, "--cells", text)


@pytest.mark.parametrize("lines", ["2:41", "900:950", "2:3001", "2:3001:7", "5,700:1400,2990:9999", "3001:2:-1"])
def test_lines_of_a_large_file_are_those_of_a_small_one(lines, tmp_path, request):
    (path := tmp_path / "a.csv").write_text("Part,Bore\n" + "".join(f"P{k},10.{k * k % 37}\n" for k in range(3000)))
    whole = population(path, ["--lines", lines])
    request.getfixturevalue("small_ends")
    assert population(path, ["--lines", lines, "--column", "Bore"]) == whole


@pytest.mark.parametrize(
    ("text", "cells", "mean", "says"),
    [
        ("No,x1\n1,1.5\n2,\nMean,2.5\n", "b:b", "2.0000", "'x1' at line 1"),
        ("2026-03-02,1.5,n/a,2.5\n9,9\n", "1:1", "2.0000", "'2026-03-02' at line 1"),
        ("Bore\n1.5 mm\n2.5mm\n", "$A$2:$A$3", "2.0000", "dropped the unit mm"),
        ("Bore\n10,01\n10,03\n", "A:A", "10.0200", "Read 2 observations"),
        ("<table><tr><td>x<tr><td>1.5<tr><td>2.5<tr><td>9</table>", "A2:A3", "2.0000", "A2:A3"),
    ],
)
def test_cells_skips_blanks_and_words(text, cells, mean, says):
    result = invoke(f"{SUMMARY} - --cells", cells, stdin=text)
    assert parse(result.stdout)[0]["population_mean"] == mean and says in result.stderr


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--cells B", "not a range of cells"),
        ("--cells B2:C", "not a range of cells"),
        ("--cells A0:A3", "not a range of cells"),
        ("--cells Data!A1:A3", "--sheet"),
        ("--cells A:A --column x", "--column has no meaning with --cells"),
        ("--cells A:A --lines 2:3", "--lines has no meaning with --cells"),
        ("--cells A:A", "line 3: '1O.2' is not a number"),
        ("--cells B:B", "several units"),
    ],
)
def test_cells_refuses(options, says):
    assert says in refusal(f"{SUMMARY} - {options}", stdin="x;y\n1.5;2mm\n1O.2;3in\n")


@pytest.mark.parametrize(
    ("number_format", "is_a_duration"),
    [("mm:ss", True), ("[h]:mm", True), ("[mm]:ss", True), ("mm:ss.0", True), ("h:mm", False), ("h:mm:ss", False)],
)
def test_durations_are_seconds_and_clock_times_are_labels(number_format, is_a_duration, tmp_path):
    book = openpyxl.Workbook()
    for row in ["Wait", *(datetime.timedelta(seconds=seconds) for seconds in (120, 60, 300))]:
        book.active.append([row])
        book.active.cell(book.active.max_row, 1).number_format = number_format
    book.save(tmp_path / "a.xlsx")
    said = invoke(SUMMARY, tmp_path / "a.xlsx")
    assert ("read in seconds" in said.stderr and ",160.0000," in said.stdout) == is_a_duration


@pytest.mark.parametrize(
    ("pattern", "fault"),
    [
        ("<definedNames ?/>", '<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A</definedName></definedNames>'),  # noqa: E501
        ('<family val="2" ?/>', '<family val="34"/>'),
        ('<patternFill ?/>', '<patternFill patternType="odd"/>'),
        ("</sheetData>", '</sheetData><dataValidations><dataValidation type="odd" sqref="!"/></dataValidations>'),
        ("<dcterms:created([^>]*)>[^<]*", r"<dcterms:created\1>yesterday"),
    ],
)  # fmt: skip
def test_a_fault_outside_the_cells_does_not_matter(pattern, fault, tmp_path):
    rows = [["Bore"], [1.5], [2.5]]
    path = workbook(tmp_path / "a.xlsx", rows, fault=(pattern, fault))
    assert path.read_bytes() != workbook(tmp_path / "sound.xlsx", rows).read_bytes()
    assert population(path) == {Decimal("1.5"): 1, Decimal("2.5"): 1}


def test_a_hidden_column_is_named_as_hidden(tmp_path):
    hide = "<sheetData>", '<cols><col min="2" max="2" hidden="1"/></cols><sheetData>'
    path = workbook(tmp_path / "a.xlsx", [["Bore", "Old"], [1.5, 7.25], [2.5, 7.75], [2.25, 7.5]], hide=hide)
    assert "(from a hidden column), 7.25 to 7.75" in refusal(SUMMARY, path)
    assert "'Old' (hidden)" in invoke(SUMMARY, path, "--column", "Bore").stderr
    assert "1 hidden column: B" in invoke(SUMMARY, path, "--cells", "B:B").stderr


@pytest.mark.parametrize("remark", ["# made\tby hand\n", ""])
def test_one_tab_does_not_change_the_separator(remark):
    assert invoke(f"{SUMMARY} -", stdin=f"{remark}value,count\n1,5\n2,3\n# a\tb\n").stdout.count(",1.3750,") == 1
    assert invoke("factors --check", DATA / "samples" / "tables" / "tab-in-comment.csv").exit_code == 0
