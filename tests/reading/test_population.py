import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import DATA, column, invoke, output, refusal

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
        ("a,b\n1.5,2.7\n2.5,3.9\n", "weights or readings"),
        ("Part,Weight\n1,10\n2,12\n", "do not tell"),
        ("x1,x2,x3\n1,2,3\n4,5,6\n7,8,9\n", "3 columns"),
        ("value,count\n1,\n2,\n", "'count' holds no numbers"),
        ("value,count\n1,5\n2\n3,4\n", "line 3: the weight is missing"),
        ("value,p\n1,-0.3\n2,0.3\n", "line 2"),
        ("Reading\n1O.01\n10.02\n", "line 2: '1O.01'"),
        ("Reading\n#DIV/0!\n10.02\n10.03\n", "line 2: '#DIV/0!'"),
        ("value,count\n#REF!,3\n10.02,1\n10.03,1\n", "line 2: '#REF!'"),
        ("Reading\nabout 10.01\n10.02\n10.03\n", "line 2"),
        ("Reading\n1.5\nbad\n2.5\n", "line 3: 'bad'"),
        ("Reading\n1.5\n2.5\n2.5mm\n", "line 4: '2.5mm'"),
        ("Reading\n1.5\n1.6\n2,5\n", "line 4"),
        ("Reading\n", "no numbers"),
    ],
)
def test_doubt_is_reported_and_never_guessed(text, says):
    assert says in refusal(COMMAND, stdin=text)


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
    assert result.exit_code in (0, 1) or result.stderr.count("\n") == 1
