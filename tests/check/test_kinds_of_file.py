"""Tables as people keep them."""

import pytest

from tests.support import DATA, invoke, parse

T = "percentiles --statistic t"


def checked(result):
    """The wrong cells, and how many were checked."""
    assert result.exit_code in (0, 1), result.stderr
    return [row["printed"] for row in parse(result.stdout)], int(result.stderr.splitlines()[-1].split()[2])


@pytest.mark.parametrize(
    ("name", "command", "wrong", "count", "says"),
    [
        ("later-table.md", "factors", [], 6, "Skipped 1 other table"),
        ("later-text-table.md", "factors", [], 6, "Skipped 1 other table"),
        ("bold-row.md", "factors", ["0.757"], 4, ""),
        ("commented-rows.md", "factors", [], 2, ""),
        ("two-line-cell.csv", "factors", [], 2, ""),
        ("table.html", "factors", ["1.032"], 2, ""),
        ("table.tex", "factors", ["1.032"], 4, ""),
        ("n1-row.csv", "factors", ["1.032"], 4, "n=1 (line 2)"),
        ("row-numbers.txt", "factors", [], 6, ""),
        ("suffix.csv", "factors", [], 4, ""),
        ("k3.csv", "factors", [], 3, ""),
        ("lower-b3.csv", "factors", [], 4, "Skipped columns: b3."),
        ("off-by-1pct.csv", "factors", ["1.116", "0.850", "3.285"], 3, ""),
        ("accounting-format.xlsx", "factors", [], 4, ""),
        ("general-format.xlsx", "factors", [], 24, ""),
        ("superscript.xlsx", "factors", [], 3, ""),
        ("formula-elsewhere.xlsx", "factors", [], 2, ""),
        ("inf-row.csv", "tolerance", [], 1, "n=inf"),
        ("gamma.csv", "tolerance --coverage 0.95", [], 4, ""),
        ("t-upper.csv", T, ["2.015", "2.571", "1.812", "2.228"], 4, "agree with --upper."),
        ("t-two-sided.csv", T, ["2.015", "2.571", "1.812", "2.228"], 4, "agree with --sides 2."),
        ("t-two-sided.csv", f"{T} --sides 2", [], 4, ""),
        ("t-tails.csv", f"{T} --upper", [], 2, ""),
        ("t-tails.csv", f"{T} --upper --sides 2", [], 2, ""),
        ("q-grid.csv", "percentiles -p 0.95", [], 6, ""),
        ("z-value.csv", "normal-cdf", [], 4, ""),
        ("z-headerless.csv", "normal-cdf", [], 4, ""),
        ("arl.csv", "oc -n 1", [], 2, ""),
    ],
)
def test_the_samples(name, command, wrong, count, says):
    result = invoke(command, "--check", DATA / "samples" / "tables" / name)
    assert checked(result) == (wrong, count) and says in result.stderr


def test_wrong_inputs_explain_nothing():
    result = invoke("factors --check", DATA / "samples" / "tables" / "off-by-1pct.csv")
    assert {row["cause"] for row in parse(result.stdout)} == {"plainly wrong"}


SPANNED = """<table><tr><th rowspan=2>n<th colspan=2>&gamma; = 0.90<th colspan=2>&gamma; = 0.95
<tr><th>0.90<th>0.95<th>0.90<th>0.95
<tr><td>10<td>2.546<td>3.026<td>2.856
<td>3.933<sup>a</sup></table>"""
STRUCK = r"""\begin{longtable}{ll} \caption{Factors} \\ \toprule
\multirow{2}{*}{$n$} & \multicolumn{2}{c}{Chart} \\ \cmidrule(lr){2-3}
 & \textbf{$A_{2}$} & d\textsubscript{2} \\ \midrule \endhead
% 2 & 9 & 9 \\
2 & $1.880^{\dagger}$ & \phantom{0}1.128 \tabularnewline
3 & 1.023 & \textit{1.963} \\ \bottomrule \end{longtable}"""


@pytest.mark.parametrize(
    ("command", "text", "wrong", "count"),
    [
        ("tolerance", SPANNED, ["3.933"], 4),
        ("tolerance", ",Confidence = 90%,,Confidence = 95%,\nn,90,95,90,95\n10,2.546,3.026,2.856,3.393\n", [], 4),
        ("factors", STRUCK, ["1.963"], 4),
        ("factors", '{"2": {"A2": 1.880, "D3": 0}, "3": {"A2": 1.032, "D3": 0}}', ["1.032"], 4),
        ("factors", '{"A2": {"2": 1.880, "3": 1.023}, "d2": {"2": 1.128, "3": 1.693}}', [], 4),
        ("factors", '{"n": 2, "A2": 1.880}\n{"n": 3, "A2": 1.023}\n', [], 2),
        ("factors", "| n | A2 |\n|-|-|\n| 2 | 1.880 |\n\n| 3 | 1.032 |\n", ["1.032"], 2),
        ("factors", "## Factors for n = 5\n\n| A2 | D4 |\n|-|-|\n| 0.577 | 2.114 |\n", [], 2),
        ("factors", "n,A2\n2,1.880\n\nShift,Mean\n2,10.12\n3,10.08\n", [], 1),
        ("factors", "n,A2\n2,1.880\n\nShift,A\n2,10.12\n3,10.08\n", [], 1),
        ("factors -c chi-fit", "n,range_nu\n2,1.00\n5000,3.00\n", [], 1),
        ("order-stats", "n,i,mean\n2,3,0.5\n2,2,0.5642\n", [], 1),
        (f"{T} --sides 2", "df,90% CI (t*),95% CI (t*)\n5,2.015,2.571 ★\n∞ (= z),1.645,1.960\n", [], 4),
        (f"{T} --upper", "ν;t0.05,ν;χ²0.05,ν\n1;6.314;3.841\n4;2.132;9.488\n", [], 2),
        (f"{T} --upper", "df,0.05,0.025\n1,6.314,12.71\n2,2.920,4.303\n3,2.353,3.182\n", [], 6),
        (
            "factors",
            '[{"n": 5, "D3": 0.0}, {"n": 6, "D3": 0.0}, {"n": 7, "D3": 0.0}, {"n": 8, "D3": 0.136}]',
            ["0.0"],
            4,
        ),
        (f"{T} --upper", "alpha,0.05,0.025\n5,2.015,2.571\nz,1.645,1.960\n", [], 4),
        (f"{T} --upper", "df\\α,t.05,t.025\n5,2.015,2.571\n∞,1.645,1.960\n", [], 4),
    ],
)
def test_structure(command, text, wrong, count):
    assert checked(invoke(command, "--check", "-", stdin=text)) == (wrong, count)


def test_a_cell_has_its_own_line():
    assert [row["line"] for row in parse(invoke("tolerance --check -", stdin=SPANNED).stdout)] == ["4"]
    assert [row["line"] for row in parse(invoke("factors --check -", stdin=STRUCK).stdout)] == ["6"]


@pytest.mark.parametrize(
    ("command", "made_by", "change", "says"),
    [
        ("factors", "factors -c A2,D4 -k 2", ("", ""), "with --sigmas 2."),
        ("tolerance", "tolerance -n 2:5 --round up", ("", ""), "with --round up."),
        ("factors", "factors -n 2:5 -m 2:6 -c d2star --layout long", ("n,m", "m,n"), "if n and m are swapped"),
        ("factors", "factors -c A2,B3,d2,d3", ("B3", "D3"), "the column D3 has the values of B3"),
    ],
)
def test_the_reading_that_fits_is_named(command, made_by, change, says):
    result = invoke(command, "--check", "-", stdin=invoke(made_by).stdout.replace(*change))
    assert result.exit_code == 1 and says in result.stderr and result.stderr.count("Note:") == 1
