"""Each row and column gets the role that a person would give it, or the command asks."""

import math
from collections import Counter

import pytest

from spcfactors.reading.population import statistics
from tests.reading import sheets
from tests.support import DATA, column, invoke, parse, refusal

SUMMARY = "discrete-range --summary --population"
SAMPLES = DATA / "samples" / "readings"
PARTS = "Part,Bore\nP1,10.01\nP2,10.03\nP3,9.98\nP4,10.00\n"


def read(text, options=""):
    result = invoke(f"{SUMMARY} - {options}", stdin=text)
    assert result.exit_code == 0, result.stderr
    return parse(result.stdout)[0]["population_mean"], result.stderr


@pytest.mark.parametrize(
    ("name", "options", "count", "mean"),
    [
        *(
            (name, "", 4, "10.0050")
            for name in ("units.csv", "units-spaced.csv", "footer.csv", "from-b2.xlsx", "cavity.csv")
        ),
        *((name, "", 3, "10.0067") for name in ("specification.csv", "total.csv")),
        *((name, "--column Diameter", 3, "10.0067") for name in ("quantity.csv", "temperature.csv")),
        ("chart-form.csv", "", 12, "10.0042"),
        ("moisture.csv", "", 4, "10.0500"),
        ("worksheet.txt", "", 20, "10.0000"),
        ("defects.csv", "", 8, "1.5000"),
        ("no-header.csv", "", 18, "5.0028"),
        ("two-tables.csv", "--lines 8:9", 2, "25.0150"),
        ("two-tables.csv", "--lines 3:9 --column Value", 4, "17.5175"),
    ],
)
def test_the_samples_that_are_read(name, options, count, mean):
    result = invoke(f"discrete-range --summary {options} --population", SAMPLES / name)
    assert parse(result.stdout)[0]["population_mean"] == mean and f"Read {count} observations from" in result.stderr


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("quantity.csv", "`--column Diameter --weight-column Qty`"),
        ("temperature.csv", '`--column "Temp °F"`'),
        ("two-tables.csv", "`--lines 8:9` reads 2 observations, 25.01 to 25.02"),
        ("two-quantities.csv", '`--column "amp 1" --column "amp 2"`'),
        ("unlike.csv", "`--column Data3` reads"),
    ],
)
def test_the_samples_that_are_asked_about(name, says):
    assert says in refusal(SUMMARY, SAMPLES / name)


def test_no_seeded_sheet_gives_another_population_and_each_question_has_its_answer():
    found = Counter(map(sheets.outcome, range(700)))
    assert {result for _, result in found} == {"right", "asked"}
    # Three of the seven languages are unknown, and there a nominal or a mean cannot be told from a retest.
    assert found["one_column", "asked"] < 0.15 * found["one_column", "right"]


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("10.01\n10.03\n9.98\n10.00\n40.02\n", "10.0050"),
        ("10.01\n10.03\n9.98\n10.00\n10.005\n0.021\n", "10.0050"),
        ("10.00\n10.04\n9.96\n10.00\n10.00\n", "10.0000"),  # the last equals the mean by chance
        ("2\n0\n3\n1\n6\n", "2.4000"),  # and here the sum
        ("Name,Bore\nAnn,10.01\nBob,10.03\nCy,9.98\nMax,10.00\n", "10.0050"),
        ("Name,Bore\nAnn,10.01\nBob,10.03\nCy,9.98\nDi,10.00\nÖsszeg,40.02\nÁtlag,10.01\n", "10.0050"),
        (PARTS + ",10.005\n", "10.0050"),
        (PARTS + "Tolerance,±0.1\n", "10.0050"),
        (PARTS.replace("P3", "Összeg,20.04\nP3") + "Összeg,19.98\n", "10.0050"),
        ("Machine,Bore\n#1,10.01\nHaas,10.03\n#2,9.98\nHaas,10.00\n", "10.0050"),
        (PARTS + "P5,10.01\n", "10.0060"),
        ("10.01 mm\n10.03 mm\n9.98 mm\n10.00 mm\n", "10.0050"),
        ("Teil;Maß\n1;10,01 µm\n2;10,03 μm\n3;9,98µm\n4;10,00 µm\n", "10.0050"),
        ("Datum;Maß\n01.03.2026;10,01\n02.03.2026;10,00\n", "10.0050"),
        ("Sample,Count\n1,4\n2,0\n3,2\n", "2.0000"),
        ("Face,Count\n1,1\n2,0\n3,3\n", "2.5000"),
        ("1,16\n2,18\n3,15\n4,17\n5,16\n6,18\n", "3.5300"),
        ("No,Bore\n1,10\n2,10\n3,11\n4,11\n5,12\n6,12\n7,12\n8,13\n", "11.3750"),
    ],
)
def test_neighbours_of_the_samples(text, mean):
    assert read(text)[0] == mean


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (PARTS + "Retest,10.02\n", "`--lines 2:6` reads 5 observations (with 'Retest')"),
        (PARTS.replace("P3", "Átlag,10.02\nP3") + "Átlag,9.99\n", "`--lines 2:3,5:6` reads 4 observations"),
        ("Part,Bore\n1,10.01mm\n2,0.394in\n3,9.98mm\n", "line 3: '0.394in' is not in mm"),
        ("Part,Bore\n1,10.01mm\n2,10.03\n3,9.98mm\n", "line 3: '10.03' is not in mm"),
        ("Bore,Unit\n10.01,mm\n0.394,in\n9.98,mm\n", "several units: in, mm"),
        ("10.01 mm\n0.394 in\n9.98 mm\n", "line 2: '0.394in' is not in mm"),
        ("Part,Lead\n1,<0.01\n2,<0.01\n3,<0.02\n", "line 2: '<0.01' is not a number"),
        ("Part,Result\n1,OK\n2,NOK\n3,OK\n", "an index, and no observations"),
        ("Bore\n10.01\n10.03\nLength\n25.01\n25.02\n", "2 tables"),
        (
            "What,Value\nBore,10.01\nLength,25.01\nBore,10.03\nLength,25.02\n",
            "`--lines 2:4:2` reads 2 observations ('Bore')",
        ),
        ("1,502\n2,498\n3,501\n4,499\n", "`--column 1 --weight-column 2`"),
    ],
)
def test_doubt_is_asked_about(text, says):
    assert says in refusal(f"{SUMMARY} -", stdin=text)


def test_the_lines_that_are_told_are_read():
    mean, said = read(PARTS + "Retest,10.02\nTotal,50.04\n", "--lines 3:1000000")
    assert mean == "10.0075" and "from 'Bore', on lines 3 to 6" in said and "read line 6 ('Retest'), though" in said
    assert "hold no numbers" in refusal(f"{SUMMARY} - --lines 9:12", stdin=PARTS)


def test_what_was_read_is_said_on_standard_error_and_not_under_the_table():
    result = invoke(f"{SUMMARY} - -f markdown", stdin=PARTS)
    assert "Read 4 observations from 'Bore', on lines 2 to 5: 9.98 to 10.03." in result.stderr
    assert "Read 4" not in result.stdout


def test_a_far_reading_is_named_and_kept():
    mean, said = read(PARTS + "P5,100.2\nP6,10.02\n")
    assert mean == "25.0400" and "kept 100.2 at line 6" in said and "kept" not in read(PARTS)[1]


def test_noise_is_no_resolution():
    result = invoke("discrete-range -n 2 --population", SAMPLES / "deviations.csv")
    assert [row["R"] for row in parse(result.stdout)] == ["0.00", "0.01", "0.02", "0.03", "0.04"]
    assert "0.009999999999999787 was read as 0.01" in result.stderr
    assert len(column("discrete-range -n 2 --population -", "R", stdin="10.000000000001\n10.000000000003\n")) == 2


@pytest.mark.parametrize(("step", "is_cautioned"), [(0, False), (1, True)])
def test_subgroups_that_differ_get_a_caution(step, is_cautioned):
    groups = [[f"{10 + step * k + (k * j * 7 + j) % 5 / 10:.1f}" for j in range(4)] for k in range(5)]
    wide = "x1,x2,x3,x4\n" + "".join(",".join(group) + "\n" for group in groups)
    long = "Lot,Bore\n" + "".join(f"L{k},{x}\n" for k, group in enumerate(groups) for x in group)
    assert ["Caution" in read(text)[1] for text in (wide, long)] == [is_cautioned] * 2


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("factors", "n,A2,D3\n2,1.880,0\n,0.792,0\n5,0.577,0\n"),
        ("factors", "n,A2,D3\n2,1.880,0\n,0.792,0\n"),
        ("percentiles --statistic t", "df,0.95,0.975\n1,6.314,12.706\n,2.920,4.303\n3,2.353,3.182\n"),
        ("normal-cdf", "z,0.00,0.01\n0.0,0.5000,0.5040\n,0.5398,0.5439\n0.2,0.5793,0.5832\n"),
    ],
)
def test_check_passes_no_row_without_its_key(command, text):
    result = invoke(f"{command} --check -", stdin=text)
    assert result.exit_code == 2 and f"line {text[: text.index(chr(10) + ',')].count(chr(10)) + 2}" in result.stderr


def test_a_workbook_with_a_pivot_table_opens():
    result = invoke("factors --check", DATA / "samples" / "find" / "pivot.xlsx")
    assert [row["correct"] for row in parse(result.stdout)] == ["0.577"]


LENGTHS = ["10.2", "10.3", "11.4", "11.5", "9.9", "10.7", "10.6", "11.0"]


@pytest.mark.parametrize("header", ["Measured Part", "Part measured", "Reading no.", "Measurement", "Result"])
@pytest.mark.parametrize("order", ["12345678", "12563478"])
def test_a_word_for_readings_does_not_make_readings_of_an_index(header, order):
    text = f"Who,{header},Length\n" + "".join(f"Ann,{k},{cell}\n" for k, cell in zip(order, LENGTHS, strict=True))
    if header in ("Measurement", "Result"):
        assert "`--column Length`" in invoke(f"{SUMMARY} -", stdin=text).stderr
    else:
        assert read(text)[0] == "10.7000"


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        (f"1,2,3,4,5,6,7,8\n{','.join(LENGTHS)}\n", "10.7000"),
        (f"1;2;3;4;5;6;7;8\n{';'.join(LENGTHS).replace('.', ',')}\n", "10.7000"),
        ("0 1 2 3 4\n0.1 0.2 0.4 0.2 0.1\n", "2.0000"),
    ],
)
def test_a_row_that_counts_is_not_pooled_with_the_one_row_under_it(text, mean):
    assert read(text)[0] == mean


def test_side_calculations_beside_subgroups_are_left_out():
    rows = [[*(LENGTHS[(k + j) % 8] for j in range(3)), "", {1: "2", 3: "0.886"}.get(k, "")] for k in range(8)]
    mean, notes = read("x1,x2,x3,,\n" + "".join(",".join(row) + "\n" for row in rows))
    assert mean == "10.7000" and "left out these columns of numbers: column E" in notes


@pytest.mark.parametrize(("footer", "passes"), [("", 0), ("Mean,25.0000001\n", 1), ("Összeg,{:.5f}\n", 1)])
def test_the_middle_of_a_long_table_is_read_for_statistics_only_if_a_row_stands_out(footer, passes, monkeypatch):
    readings = [round(25 + math.sin(k), 5) for k in range(3000)]
    text = "part,length\n" + "".join(f"P{k},{x:.5f}\n" for k, x in enumerate(readings)) + footer.format(sum(readings))
    sizes, of = [], statistics.of
    monkeypatch.setattr(statistics, "of", lambda numbers: sizes.append(len(numbers)) or of(numbers))
    assert "Read 3,000 observations" in read(text, "--resolution 0.1")[1]
    assert (max(sizes, default=0) > 2000) == bool(passes)


@pytest.mark.parametrize("footer", ["Min,9.98\nMax,10.03\nAvg,10.01\n", "n,4\nX-bar,10.005\ns,0.021\nR,0.05\n"])
def test_short_summaries_beside_a_named_one_are_not_taken_for_readings(footer):
    assert "Read 4 observations" in read("Name,Bore\nAnn,10.01\nBob,10.03\nCy,9.98\nDi,10.00\n" + footer)[1]


def test_the_label_of_a_side_calculation_is_not_its_rows():
    text = "Bore,,,\n10.01,,Mean,10.01\n10.03,,Max,10.03\n9.98,,USL,10.1\n10.00,,,\n"
    assert "Read 4 observations" in read(text, "--column Bore")[1]


@pytest.mark.parametrize("count", [300, 3000])
@pytest.mark.parametrize("label", ["Átlag", "x"])
def test_a_mean_with_the_readings_decimals_is_no_reading_in_a_long_table_either(count, label):
    readings = [round(25 + math.sin(k), 2) for k in range(count)]
    rows = "".join(f"P{k},{x:.2f}\n" for k, x in enumerate(readings))
    said = invoke(f"{SUMMARY} -", stdin=f"part,length\n{rows}{label},{sum(readings) / count:.2f}\n").stderr
    assert f"Read {count:,} observations" in said or "may be an observation" in said


@pytest.mark.parametrize("margin", ["", ",", ",,"])
def test_blank_columns_to_the_left_do_not_move_the_header(margin):
    def shifted(text):
        return "".join(margin + line for line in text.splitlines(keepends=True))

    assert "'about 10.01' is not a number" in refusal(
        f"{SUMMARY} -", stdin=shifted(PARTS.replace("10.01", "about 10.01"))
    )
    assert read(shifted("x,p\nGauge was recalibrated,\n11,0.5\n12,0.3\n13,0.2\n"))[0] == "11.7000"


@pytest.mark.parametrize("label", ["Wastani (4)", "Batez bestekoa 1-4", "Lot 7 overall"])
def test_a_mean_whose_label_holds_a_number_is_never_read_as_a_part(label):
    result = invoke(f"{SUMMARY} -", stdin=f"{PARTS}{label},10.005\nStd Dev,0.021\nRange,0.05\n")
    assert "`--lines 2:5` reads 4 observations" in result.stderr or "Read 4 observations" in result.stderr


_SCORES = [41, 47, 41, 52, 87, 61, 74, 75, 89, 72, 69, 78]
_SORTED = [*range(60, 68), 70, 75, 76, 90]
_NO_WITNESS = {
    "a table sorted by its last readings": [f"{x}\t{y}" for x, y in zip(_SCORES, _SORTED, strict=True)],
    "years in blocks": ["SD,Jaar", *(f"{x * 30},{(1981, 1985, 1986)[k // 4]}" for k, x in enumerate(_SCORES))],
    "a copy of the index": ["Part,Kopie", *(f"{k % 6 + 1},{k % 6 + 1 if k % 5 else ''}" for k in range(12))],
}


@pytest.mark.parametrize("kind", _NO_WITNESS)
def test_a_column_is_not_read_only_because_the_others_were_ruled_out(kind):
    assert "Say how to read it" in refusal(f"{SUMMARY} -", stdin="\n".join(_NO_WITNESS[kind]))


@pytest.mark.parametrize("blocks", [6, 900])
@pytest.mark.parametrize("label", ["Total", "Jumla"])
@pytest.mark.parametrize(
    ("header", "start", "total"),
    [("", "", ""), (",", ",", ","), ("Date,", "2026-03-02,", ","), ("Date,", "2026-03-02,", "2026-03-02,")],
)
def test_the_total_of_each_block_is_left_out_wherever_its_label_stands(blocks, label, header, start, total):
    lines = [f"{header}Part,Bore"]
    for block in range(blocks):
        readings = [10 + (7 * block + 3 * k) % 11 / 100 for k in range(5)]
        lines += [f"{start}P{5 * block + k},{reading:.2f}" for k, reading in enumerate(readings)]
        lines.append(f"{total}{label},{sum(readings):.2f}")
    result = invoke(f"{SUMMARY} -", stdin="\n".join(lines))
    assert f"Read {5 * blocks:,} observations" in result.stderr and f"excluded {blocks} lines" in result.stderr
