import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcfactors.reading import plain_text
from tests.support import DATA, column, invoke, is_one_message, output, parse, refusal

COMMAND = "discrete-range -n 3 --exact --population -"


def test_the_gauge_sample():
    found = column("discrete-range -n 3 -d 3", "pmf", "--population", DATA / "samples" / "gauge-readings.csv")
    assert found == ["0.076", "0.228", "0.210", "0.258", "0.126", "0.048", "0.054"]


@pytest.mark.parametrize(
    ("text", "values", "weights"),
    [
        ("10,01\n10,02\n10,02\n", "10.01,10.02", "1,2"),
        ("Diameter\n10,1\n10,2\n10,2\n", "10.1,10.2", "1,2"),
        ("1,5\n2,3\n", "1,2", "5,3"),
        ("count,value\n5,1\n3,2\n", "1,2", "5,3"),
        ("value,percent\n1,25%\n2,75%\nTotal,100%\n", "1,2", "1,3"),
        ("x,p,cumulative\n1,1/3,0.333\n2,2/3,1\n", "1,2", "1,2"),
        ("x 0 1 2\nf .25 .5 .25\n", "0,1,2", "1,2,1"),
        ("1.5 2.5 2.5 4\n", "1.5,2.5,4", "1,2,1"),
        ("Sample,Diameter\n1,10.01\n2,10.02\n3,10.02\n", "10.01,10.02", "1,2"),
        ("Part,Weight (g)\n1,10\n2,12\n3,12\n", "10,12", "1,2"),
        ("Date,Operator,Bore\n2024-01-02,A,1.5\n2024-01-02,B,2.5\n", "1.5,2.5", "1,1"),
        ('value,count\n1.5,"1,234"\n2.5,500\n', "1.5,2.5", "1234,500"),
        ("Wert;Anzahl\n1,5;1.234\n2,5;500\n", "1.5,2.5", "1234,500"),
        ("n,Bore\n1,10\n2,12\n3,12\n", "10,12", "1,2"),
        ("Operator,Station,Reading\n1,7,10\n2,7,12\n", "10,12", "1,1"),
        ("Weight, g\n10,01\n10,02\n", "10.01,10.02", "1,1"),
        ("Subgroup,1,2,3\nA,1.5,2.5,2.5\nB,2.5,1.5,\n", "1.5,2.5", "2,3"),
        ("Day,M1,M2,M3,Mean,Range\n1,10,12,11,11,2\n2,12,12,12,12,0\n", "10,11,12", "1,1,4"),
        ("1 5.1 5.2 5.2\n2 5.2 5.1 5.2\n3 5.1 5.1 5.2\n", "5.1,5.2", "4,5"),
        ("Gruppe,Dicke\n1,502\n1,498\n2,502\n2,502\n", "498,502", "1,3"),
        ('"diameter" "sample"\n"1" 74.03 1\n"2" 74.01 1\n"3" 74.01 2\n', "74.01,74.03", "2,1"),
        ("USL,12\nLSL,9\nTarget,10\n\nPart,Bore\n1,10.5\n2,10.5\n3,11.5\n", "10.5,11.5", "2,1"),
        ('[{"id": 1, "bore": 1.5}, {"id": 2, "bore": 2.5}]', "1.5,2.5", "1,1"),
        ("[[1.5, 2.5, 2.5], [2.5, 2.5, 1.5]]", "1.5,2.5", "2,4"),
        ("No,x1,x2\n-,mm,mm\n1,1.5,2.5\n2,2.5,2.5\n", "1.5,2.5", "1,3"),
        ("Reading\nNA\n1.5\nn/a\n2.5\n", "1.5,2.5", "1,1"),
    ],
)
def test_layouts(text, values, weights):
    assert output(COMMAND, stdin=text) == output(f"discrete-range -n 3 --exact --values {values} --weights {weights}")


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("9,8\n10,1\n10,3\n", "line 1: '9,8' is ambiguous"),
        ("value;count\n1;1,234\n2;500\n", "line 2: '1,234' is ambiguous"),
        ("value;count\n1;1.234\n2;500\n", "'1.234' is ambiguous"),
        ("Reading\n1,024\n1,300\n", "line 2: '1,024' is ambiguous"),
        ("Weight, g\n9,8\n10,1\n", "line 2: '9,8' is ambiguous"),
        ("a,b\n1.5,2.7\n2.5,3.9\n", "`--column b` reads 2 observations, 2.7 to 3.9"),
        ("Part,Frequency\n1,10\n2,12\n", "`--column Part --weight-column Frequency`"),
        ("x1,x2,x3\n5.1,20.2,3.3\n5.2,20.1,3.4\n", "`--column x3`"),
        ("Length,Width,Depth\n5.1,5.2,5.3\n5.2,5.1,5.4\n", "--column"),
        ("value,count\n1,\n2,\n", "'count' holds no numbers"),
        ("Day A B C Mean\n1 5.1 5.2 5.3 5.2\n2 5.1 5.3 5.2\n3 5.2 5.2 5.2 5.2\n", "line 3: a cell is missing"),
        ("value,p\n1,-0.3\n2,0.3\n", "line 2"),
        ("Reading\n1O.01\n10.02\n", "line 2: '1O.01'"),
        ("Reading\n#DIV/0!\n10.02\n10.03\n", "line 2: '#DIV/0!'"),
        ("value,count\n#REF!,3\n10.02,1\n10.03,1\n", "line 2: '#REF!'"),
        ("Reading\nabout 10.01\n10.02\n10.03\n", "line 2"),
        ("Reading\n1.5\n2.5\n2.5mm\n", "line 4: '2.5mm'"),
        ("Reading\n1.5\n1.6\n2,5\n", "line 4"),
        ("X,Z\n18,92\n23,87\n24,\n25,\n", "`--column X`"),
        ("18,92\n23,87\n24,\n25,\n", "differ in length"),
        ("Reading\n", "no numbers"),
        ("Year,2024\nBore,Count\n# lots pending,2\n", "no numbers under its header"),
        ("n 1/3\nn\n#\t2 n,", "no numbers"),
    ],
)
def test_doubt_is_reported_and_never_guessed(text, says):
    assert says in refusal(COMMAND, stdin=text)


@pytest.mark.parametrize(
    ("name", "options", "mean", "says"),
    [
        ("subgroup-rows.csv", "", "5.0050", "pooled"),
        ("numbered-observations.csv", "", "7.5333", "columns of numbers: 'Subgroup'"),
        ("sample-weight.csv", "", "74.0100", "'Sample'"),
        ("index-deviation.csv", "", "0.0025", "'Pieza'"),
        ("index-readings.csv", "", "500.0000", "'Pieza'"),
        ("index-readings.csv", "--column Espesor", "500.0000", "'Pieza'"),
        ("two-variables.csv", "--column Width", "5.0100", "'Length'"),
        ("two-variables.csv", "--column 2 --column width", "12.5550", ""),
        ("two-named-columns.csv", "--column 'Piezas malas'", "12.0000", "'Piezas vistas'"),
        ("dated-gap.csv", "", "11.2333", "1 empty cell, at line 9"),
        ("parts-gap.csv", "", "4.2333", "1 empty cell"),
        ("subgroups-gap.csv", "", "5.4667", "3 empty cells"),
        ("titled.csv", "", "4.2000", "left out line 1,"),
        ("superscript.xlsx", "", "10.1333", ""),
        ("hidden-row.xlsx", "", "32.5750", "1 hidden row"),
    ],
)
def test_the_samples(name, options, mean, says):
    result = invoke(f"discrete-range --summary {options} --population", DATA / "samples" / "data" / name)
    assert parse(result.stdout)[0]["population_mean"] == mean and says in result.stderr


def test_several_variables_are_named_in_the_refusal():
    path = DATA / "samples" / "data" / "two-variables.csv"
    assert all(word in refusal("discrete-range --population", path) for word in ("Length", "Width", "--column"))
    assert "Did you mean Width" in refusal("discrete-range --column Widht --population", path)


@pytest.mark.parametrize("form", ["{value}", "{k},{value}", "{k};{comma}", "{comma}", "{k},{value},{value}"])
def test_a_large_file_is_tallied_to_the_same_result(form, monkeypatch):
    header = {"{value}": "Bore", "{comma}": "Bore", "{k},{value}": "No,Bore", "{k};{comma}": "No;Bore"}
    values = [f"10.0{k * k % 7}" for k in range(400)]
    lines = [form.format(k=k + 1, value=value, comma=value.replace(".", ",")) for k, value in enumerate(values)]
    lines[200:200] = ["", "# a remark"]
    text = "\n".join([header.get(form, "No,x1,x2"), *lines]) + "\n"
    whole = output(COMMAND, stdin=text)
    monkeypatch.setattr(plain_text, "_END", 200)
    monkeypatch.setattr(plain_text, "_PIECE", 300)
    assert plain_text.large_tables(text) and output(COMMAND, stdin=text) == whole
    assert "line 303:" in refusal(
        COMMAND, stdin=text.replace("\n".join(lines[:302]), "\n".join([*lines[:301], lines[301] + "O"]))
    )


def test_the_decimal_option_settles_it():
    text = "9,8\n10,1\n10,3\n"
    assert column("discrete-range --population - --decimal comma -n 2", "R", stdin=text) == ["0.0", "0.2", "0.3", "0.5"]
    assert column("discrete-range --population - --decimal point -n 2", "R", stdin=text) == ["0", "1"]


PIECES = [
    "n",
    "A2",
    "D3",
    "d2",
    "x",
    "count",
    "p",
    "n=2",
    "2",
    "3",
    "1.880",
    "0,5",
    "-",
    "1/3",
    "5%",
    "1e999",
    "inf",
    "#",
]
GLUE = [",", ";", "\t", " ", "|", "\n", "\n", '"', ""]


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from(GLUE)), max_size=14),
    st.sampled_from(["factors --check -", "range-cdf --check -", "normal-cdf --check -", COMMAND]),
)
def test_no_jumble_crashes_the_reader(pieces, command):
    result = invoke(command, stdin="".join(piece + glue for piece, glue in pieces))
    assert result.exit_code in (0, 1, 2) and ("Error: " in result.stderr) == (result.exit_code == 2)
    # With --check, what could not be read is named after the report on the rest. Any other refusal is one line.
    has_report = "--check" in command and result.stdout
    assert result.exit_code != 2 or has_report or is_one_message(result.stderr)


def test_weights_that_may_be_weighings_are_asked_about():
    rows, expected = (
        "\n58,115\n59,117\n61,123\n",
        output("discrete-range -n 3 --exact --values 58,59,61 --weights 115,117,123"),
    )
    assert output(COMMAND, stdin="value,weight" + rows) == expected
    assert "`--column height --weight-column weight`" in refusal(COMMAND, stdin="height,weight" + rows)
    assert output(f"{COMMAND} --weight-column weight", stdin="height,weight" + rows) == expected


@pytest.mark.parametrize(
    ("text", "name", "ranges"),
    [
        ("A,B\n526,596\n526,597\n529,590\n", "A", ["0", "3"]),
        ("Plant,2020,2021,2022,2023\nX,5,1,9,4\nY,7,3,9,4\nZ,7,3,8,4\n", "2021", ["0", "2"]),
    ],
)
def test_a_named_column_settles_what_the_header_is(text, name, ranges):
    assert column(f"discrete-range -n 2 --population - --column {name}", "R", stdin=text) == ranges
