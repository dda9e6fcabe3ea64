import json
import re
from itertools import product

import pytest

from spcfactors.formats import DOCUMENT_FORMATS, FORMATS
from tests.support import DATA, invoke, output, parse, refusal


def wrong(text, command="factors"):
    result = invoke(command, "--check", "-", stdin=text)
    assert result.exit_code in (0, 1), result.stderr
    found = [tuple(row.values())[1:] for row in parse(result.stdout)]
    assert result.exit_code == bool(found)
    return found


def test_the_samples():
    def check(name):
        return wrong((DATA / "samples" / name).read_bytes())

    assert check("semicolon-title.csv") == []
    assert check("transposed.tsv") == [("2", "E2", "2.660", "2.659", "1", "rounded inputs")]
    assert check("wiki-typos.md") == [
        ("5", "D4", "2.115", "2.114", "1", "last digit"),
        ("7", "D3", "0", "0.076", "-76", "plainly wrong"),
        ("11", "D4", "1.774", "1.744", "30", "plainly wrong"),
    ]
    assert "Skipped columns: Comment." in invoke("factors --check", DATA / "samples" / "wiki-typos.md").stderr


COMMANDS = [
    "factors -c classic,legacy,false-alarm -k 2",
    "factors -n 2:4 -m 1,2",
    "factors -n 2:4 -m 1,2 -c d2,d2star",
    "factors -n 2:9 -c c4,c5,B3 -d 25",
    "range-cdf -n 2,50 -w 0:20:4 --function sf --significant 5",
    "range-cdf -n 3 -w 1,2 --df 5,inf",
    "range-cdf -n 20 --largest-error",
    "percentiles -n 2:4 --mean --upper",
    "percentiles --statistic t --df 1,inf -p 1e-30,0.5 --significant 3",
    "percentiles --statistic z --parent normal,gamma:2",
    "oc -m 2,5 -n 2,5 --theta 0,1 --bounds --alpha 0.1",
    "oc --chart r --ratio 0.1,2 -n 3,9",
    "power -n 5 --shift -1:1",
    "discrete-range --dist uniform:1,6 -n 2,3 --exact",
    "discrete-range --dist poisson:2 -n 2,9 --summary",
    "order-stats -n 2:4",
    "order-stats -n 2:4 --covariance --records",
    "estimators -n 3:5 --estimator dixon,quasi:2,median",
    "estimators -n 4 --estimator blue --coefficients",
    "tolerance -n 2,9 --round up",
    "normal-cdf -z -0.3:0.3:0.01",
    "oc -m 5,10 -n 2,5 --alpha 0.05",
    "critical-values --test dixon -n 3:5",
    "critical-values --test cochran -m 2:4 -n 2,3",
    "critical-values --test anom -m 2,3 --df 5,inf --alpha 0.05",
    "intervals -n 2,5",
    "intervals --of cv -n 2,5 --confidence 0.9,0.95",
    "factors -n 2,5 -m 3 -c short-run,moving,gauge-k",
    "normal-cdf --method polya -z 0:0.2:0.01",
    "normal-cdf --largest-error",
    "percentiles --statistic chi2 --df 1,5",
    "runs-rules --rules none,2of3+8run,3of4@1.5 --shift 0,1 --spread",
    "runs-rules --rules none,western-electric --arl0 50,100",
    "cusum -k 0.5,1 -n 1,4 --shift 0,1",
    "ewma --lambda 0.1,0.2 --arl0 500 --shift 0,1",
    "factors -n 2:40 -c moments,median,gauge,chi-fit -m 1",
    "range-cdf --parent gamma:0.5 --function pdf -n 2,3 -w 0,1",
    "percentiles --statistic t --sides 2 --df 3,inf",
    "tolerance -n 2,9 --confidence 0.95",
    "percentiles --statistic f --df1 1,4,inf --df 2,20,inf",
    "oc -m 10,25 -n 4,5 --shift 0,1 --spread",
    "oc -m 10,25 -n 4,5 --arl0 200,370",
    "oc --chart p -n 50,200 --ratio 1,2",
    "oc -n 20,52 --accept 0,2 --rate 0.01,0.1",
    "oc -n 52 --accept 2 --rate 0.02,0.1 --lot 250",
    "oc -n 20,52 --accept 0,2 --p-accept 0.95,0.1",
    "oc --aql 0.01,0.02 --rql 0.05,0.1",
    "intervals --of proportion -n 20,52 --failures 0,2",
    "tolerance --method distribution-free --failures 0,2",
    "tolerance --method distribution-free -n 50,5000",
    "normal-cdf --ppm 3.4,1000 --shift 0,1.5",
    "normal-cdf --cpk 1,1.33",
    "factors -n 2,5 -c asymmetric,usual-limits --parent exponential",
    "percentiles --statistic mean --parent rayleigh -n 1,4",
    "oc --parent uniform -n 1,4 --shift -1,0",
    "factors -n 2:4 --study-variation 5.15",
    "oc --chart c --alpha 0.01 --ratio 1,2",
    "runs-rules --rules nelson,7run+7trend,9alternating --shift 0,1",
    "normal-cdf --function from-zero -z 0:0.3:0.01",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_what_the_tool_writes_passes_and_one_changed_digit_does_not(command):
    counts = {}
    for layout, name in [*product(("wide", "long"), DOCUMENT_FORMATS), ("long", "tsv")]:
        written = invoke(command, "--layout", layout, "-f", name).stdout_bytes
        result = invoke(command, "--check", "-", stdin=written)
        assert (result.exit_code, "Skipped" in result.stderr) == (0, False), (layout, name, result.output)
        counts.setdefault((layout, FORMATS[name].for_people), set()).add(result.stderr.splitlines()[-1])
    assert all(len(summaries) == 1 for summaries in counts.values()), counts
    text = written.decode()
    last = max(k for k, character in enumerate(text) if character.isdigit())
    assert len(wrong(text[:last] + str((int(text[last]) + 3) % 10) + text[last + 1 :], command)) == 1


@pytest.mark.parametrize(
    "command",
    [
        "factors -n 3 -m 2",
        "range-cdf --function sf --significant 4",
        "percentiles -n 3 --df 9",
        "oc --shift 1,2",
        "order-stats --covariance",
    ],
)
def test_rows_and_columns_come_from_the_file_alone(command):
    assert wrong(output(command, "--layout", "long"), command.split()[0]) == []


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Subgroup size,A₂,$d_2$,**c4**,a3,D<sub>4</sub>,$1/c_{4}$\n2,1.880,1.128,.7979,2.659,3.267,1.2533\n", 6),
        ("n,A2 (X-bar),D4 factor\n2,1.880,3.267\n", 2),
        ("n,m,d2*\n3,1,1.9115\n", 1),
        ("A2,D4,n\n1.880,3.267,2\n", 2),
        ("n = 5\nA2,D4\n0.577,2.114\n", 2),
        ('n,d2\n"1,000",6.483\n', 1),
        ("n;d2\n2;1,128\n", 1),
        ("n,A2,n,A2\n2,1.880,6,0.483\n3,1.023,,\n", 3),
        ("n,A2\n1,\n2,1.880\nOver 25,3/sqrt(n)\n", 1),
        (",Averages,Ranges,\nSample size,,,\n,A2,D3,D4\n2,1.880,,3.267\n", 3),
        ("n A 2 d 2 D 3 D 4\n2 1.880 1.128 — 3.267\n7 .419 2.704 .076 1.924*\n", 8),
        ("Subgroup size B3 D3 D4\n2 3.267\n6 0.030 2.004\n7 0.118 0.076 1.924\n", 9),
        ("n    A2     D3     D4\n2    1.880         3.267\n7    0.419  0.076  1.924\n1 Values from 1951 manual\n", 6),
        ("Factor,n=2,n=3\nd2,1.128,1.693\nD2,3.686,4.358\n", 4),
        ("n 2 3 4\nA2 1.880 1.023 0.729\nD3 - - -\n", 6),
    ],
)
def test_headers_and_layouts(text, count):
    assert invoke("factors --check -", stdin=text).stderr.splitlines()[-1].startswith(f"0 of {count} cell")


def test_the_terminal_tables_panels_can_be_pasted_back(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    assert "0 of 384 cells" in invoke("factors --check -", stdin=output("factors -f text")).stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("n,A2\n2,1.88\n3,1.023\n4,0.729\n", []),
        ("n,d2\n2,1.128\n3,1.693\n4,2.06\n5,2.326\n", [("2.06", "2.059")]),
        ("n,d2\n2,1.128\n3,1.693\n4,2.05870\n", [("2.05870", "2.05875")]),
        ("n,d2\n2,1.13\n3,1.69\n", []),
        ("n,D3\n6,0\n7,0\n", [("0", "0.076")]),
        ("n,D3,D4\n6,-,2.004\n7,,1.924\n", [("0", "0.076")]),
    ],
)
def test_a_cell_is_judged_at_its_columns_decimals_or_its_own(text, expected):
    assert [row[2:4] for row in wrong(text)] == expected


def test_options_give_the_settings_and_narrow_the_rows():
    text = "n,A\n4,1.000\n9,0.669\n"
    assert [row[0] for row in wrong(text)] == ["4", "9"]
    assert [row[0] for row in wrong(text, "factors -k 2")] == ["9"]
    assert wrong(text, "factors -k 2 --within 2") == [] != wrong(text, "factors -k 2 --within 1")
    assert wrong(text, "factors -k 2 -n 4") == []
    assert wrong("n,5%,95%\n2,0.09,2.77\n", "percentiles") == []
    assert wrong("R,pmf,cdf\n0,0.5,0.5\n1,0,0.5\n2.5,0.1,1\n", "discrete-range --weights 1,0,1 -n 2")[0][1:3] == (
        "2.5",
        "pmf",
    )


def test_digits_beyond_those_known_are_checked_as_far_as_they_can_be():
    text = "m,n,theta,beta\n2,2,0,0.957912616727175\n2,2,1,0.887977398011885\n"
    assert [row[2] for row in wrong(text, "oc")] == ["1"]


def test_the_report_is_a_table_in_any_format():
    report = json.loads(invoke("factors --check - -f json", stdin="n,D4\n3,2.574\n").stdout)
    assert report["rows"] == [
        {"line": 2, "n": 3, "column": "D4", "printed": 2.574, "correct": 2.575, "units": -1, "cause": "rounded inputs"}
    ]


@pytest.mark.parametrize(
    ("command", "text", "says"),
    [
        ("factors", "N,A2,D2,D3,D1,D2\n2,1.880,1.128,0.853,0,3.686\n", "line 1: 'D2' appears twice"),
        ("factors", "n,a2,d3\n2,1.880,0\n7,0.419,0.076\n", "d3 is ambiguous"),
        ("factors", 'n,A2\n2,"1,234"\n', "line 2: column A2: '1,234' is ambiguous"),
        ("factors", "n,A2,d2\n2,1,880,1,128\n", "line 2: it has more cells"),
        ("factors", 'n,A2\n2,"1.880\n3,1.023\n4,0.729\n', "line 2: a quotation mark"),
        ("factors", "n,A2\n", "nothing could be checked"),
        ("factors", "n,A2,D3\n2,,\n", "nothing could be checked"),
        ("factors", "n,foo\n2,1.880\n", "nothing could be checked"),
        ("factors -n 9", "n,A2\n2,1.880\n", "nothing could be checked"),
        ("oc -m 2", "theta,n=2\n0,1.00\n", "which of beta0, beta"),
        ("oc", "n,theta,beta\n2,0,0.96\n", "give one value with -m"),
        ("order-stats", "n,i,mean\n2,3,0.5\n", "no rank i=3"),
    ],
)
def test_what_cannot_be_known_is_refused(command, text, says):
    assert says in refusal(command, "--check", "-", stdin=text)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("n,A2\n2,1.980\n3,1.O23\n", "line 3: column A2: '1.O23' is not a number"),
        ("n,A2\n2,1.980\n3,#DIV/0!\n", "line 3: column A2: '#DIV/0!'"),
        ("n,A2\n2,1.980\nl0,0.308\n", "line 3: column n"),
        ("n,A2\n2,1.980\n2.5,1.880\n", "line 3: column n"),
        ("n A2 D4\n2 1.980 3.267\n3 1.O23 2.575\n", "line 3: column A2"),
        ("n A2 d2 D4\n2 1.980 1.128 3.267\n3 1.023 2.575\n", "line 3: it has 1 fewer"),
    ],
)
def test_an_unreadable_cell_is_an_error_and_the_rest_is_checked(text, says):
    result = invoke("factors --check -", stdin=text)
    assert result.exit_code == 2 and says in result.stderr.splitlines()[-1]
    assert [row["printed"] for row in parse(result.stdout)] == ["1.980"]


def test_several_files(tmp_path):
    good, bad = tmp_path / "good.csv", tmp_path / "bad.csv"
    good.write_text("n,A2\n2,1.880\n")
    bad.write_text("n,D4\n2,3.627\n")
    result = invoke("factors --check", bad, "--check", good)
    assert result.exit_code == 1 and [row["file"] for row in parse(result.stdout)] == [str(bad)]
    assert "1 of 2 cells" in result.stderr
    assert invoke("factors --check", good, "--check", tmp_path / "missing.csv").exit_code == 2


@pytest.mark.parametrize("version", ["version-1", "version-2", "version-3", "version-4", "version-5"])
def test_what_a_released_version_wrote_still_passes(version):
    for path in sorted((DATA / version).glob("*.*")):
        command = re.match(r"<!-- spcfactors (.*) -f markdown -->", path.with_suffix(".md").read_text())[1]
        result = invoke(command, "--check", path)
        assert (result.exit_code, "Skipped" in result.stderr) == (0, False), (path.name, result.output)


@pytest.mark.parametrize("path", sorted((DATA / "version-4" / "populations").glob("*.csv")), ids=lambda path: path.stem)
def test_a_population_reads_as_version_4_read_it(path):
    assert output("discrete-range -n 3 --exact --population", path) == path.with_suffix(".expected").read_text()


def test_long_values_that_are_plainly_off_are_reported_to_the_digits_of_doubles():
    right = [line.split(",") for line in output("factors -n 2:400 -c d3 -d 7").splitlines()[1:]]
    found = wrong("n,d3\n" + "".join(f"{n},{value}50000001\n" for n, value in right), "factors")
    assert len(found) == len(right)
    assert "0.852502466427" in invoke("factors --check -", stdin="n,d3\n2,0.852502550000001\n").stdout
