"""Files as other programs and people write them: nothing is invented, dropped in silence, or refused."""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.support import column, invoke, parse, refusal

TEX = "\\begin{tabular}{cc}\n%s\n\\end{tabular}\n"
PAGE = "<table>%s</table>"
ROWS = "<tr><td>2<td>1.128<tr><td>3<td>1.693"
AGREEING = {
    "gap.tex": TEX % "n & d2 \\\\ [0.5ex]\n2 & 1.128 \\\\[-1pt]\n3 & 1.693",
    "comment.tex": TEX % "n & d2 \\\\%4 & 9.9\n2 & 1.128 \\\\%\n3 & 1.693",
    "colour.tex": TEX % r"\rowcolor[gray]{0.9}[1pt][2pt] n & d2 \\ 2 & \cellcolor[HTML]{00FF00}1.128 \\ 3 & 1.693",
    "strut.tex": TEX % r"n & d2 \\ \rule[-1ex]{0pt}{2ex}2 & \textcolor[rgb]{1,0,0}{1.128} \\ 3 & 1.693",
    "array.html": r"<p>$$\begin{array}{c}x\end{array}$$" + PAGE % (r"<tr><th>n<th>\(d_2\)" + ROWS),
    "overrun.html": PAGE % f'<thead><tr><th rowspan="3">n<th>d2</thead>{ROWS}',
    "hidden.html": PAGE % ("<tr><th>n<th>d2" + ROWS.replace("1.128", "<b hidden><b>9</b>9</b>1.128")),
    "sortkey.html": PAGE % ("<tr><th>n<th>d2" + ROWS.replace("1.693", '<i class="sortkey">7</i>1.693')),
    "unclosed.html": PAGE % ("<tr><th>n<th>d2" + ROWS.replace("1.128", "1.128 <s>1.13")),
    "item.md": "1. - | n | d2 |\n     |---|---|\n     | 2 | 1.128 |\n     | 3 | 1.693 |\n",
    "simple.md": "Text.\n\nsize n  $d_2$\n------ ------\n     2  1.128\n     3  1.693\n\n: A caption\n",
    "multiline.md": "-----------\n n     d2\n--- -------\n 2   1.128\n\n 3   1.693\n-----------\n",
    "lenient.json": '// a "note" 4\n{ /* 5 */ "u": "//", "t": {"d2": {"2": 1.128, "3": 1.693, // 6\n},},}\n// end',
    "split.json": '{"columns":["d2"],"index":[2,3],"data":[[1.128],[1.693]]}',
    "numbered.json": '{"columns":["n","d2"],"index":[0,1],"data":[[2,1.128],[3,1.693]]}',
    "r.csv": '"","d2"\n"1",1.128\n"2",1.693\n',
    "trials.md": "| n | d₂* | K₁ (= 1/d₂*) |\n|--|--|--|\n| 2 | 1.128 | 0.8862 |\n| 3 | 1.693 | 0.5908 |\n",
}


def checked(path, command="factors"):
    result = invoke(f"{command} --check", path)
    assert result.exit_code == 0, result.stderr
    return int(re.search(r"0 of (\d+) cell", result.stderr)[1]), result.stderr


@pytest.mark.parametrize("name", AGREEING)
def test_both_cells_are_checked(name, tmp_path):
    (tmp_path / name).write_text(AGREEING[name], encoding="utf-8")
    count, notes = checked(tmp_path / name)
    assert count == 2
    assert ("hidden or struck out" in notes) == name.startswith(("hidden", "sortkey", "unclosed"))


def test_a_page_is_read_in_the_encoding_that_it_declares(tmp_path):
    page = '<meta charset="shift_jis">' + PAGE % ("<tr><th>ｎ<th>ｄ２" + ROWS)
    (tmp_path / "a.html").write_bytes(page.encode("shift_jis"))
    assert checked(tmp_path / "a.html")[0] == 2


def test_each_command_checks_its_own_table_of_an_appendix(tmp_path):
    head = "$\\nu \\backslash \\alpha$      0.1     0.05\n----------------------- -------- --------\n"
    tables = {
        "t": ["3.078 6.314", "1.886 2.920", "1.638 2.353", "1.533 2.132", "1.476 2.015"],
        "chi2": ["2.706 3.841", "4.605 5.991", "6.251 7.815", "7.779 9.488", "9.236 11.070"],
    }
    blocks = [
        head + "".join("{:>10}{:>22}{:>9}\n".format(df, *row.split()) for df, row in enumerate(rows, 1))
        for rows in tables.values()
    ]
    (tmp_path / "a.md").write_text("".join(f"::: table\n{block}:::\n\n" for block in blocks))
    for own, other in (("t", "chi2"), ("chi2", "t")):
        count, notes = checked(tmp_path / "a.md", f"percentiles --statistic {own} --upper")
        assert count == 10 and f"has the values of {other}." in notes


def test_the_values_say_where_an_unnamed_index_starts():
    result = invoke("factors --check -", stdin=",d2\n0,1.128\n1,1.693\n2,2.095\n3,2.326\n")
    assert [(row["n"], row["correct"]) for row in parse(result.stdout)] == [("4", "2.059")] and "n - 2" in result.stderr


def test_a_table_from_zero_is_named():
    result = invoke("normal-cdf --check -", stdin="0.1 0.0398 0.0438 0.0478\n0.2 0.0793 0.0832 0.0871\n")
    assert result.exit_code == 1 and "--function from-zero" in result.stderr


def workbook(path, rows, **changes):
    """`changes` are pairs of a pattern and its replacement, made in the XML."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in changes.values():
                text = re.sub(pattern, replacement, text)
            new.writestr(name, text)
    return path


TABLE = [["Factors for the range"], ["n", "d2"], [2, 1.128], [3, 1.693]]


@pytest.mark.parametrize(
    "after",
    [
        '<mergeCells><mergeCell ref="A1:XFD1"/><mergeCell ref="D6:M1048576"/></mergeCells>',
        '<hyperlinks><hyperlink ref="D1:XFD1048576" location="A1"/></hyperlinks>',
    ],
)
def test_a_range_costs_nothing_where_it_is_empty(after, tmp_path):
    assert checked(workbook(tmp_path / "a.xlsx", TABLE, ranges=("</sheetData>", f"</sheetData>{after}")))[0] == 2


def test_strict_open_xml(tmp_path):
    names = r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/", r"http://purl.oclc.org/ooxml/\1/"
    root = "<workbook ", '<workbook conformance="strict" '
    assert checked(workbook(tmp_path / "a.xlsx", TABLE, names=names, root=root))[0] == 2


def test_zeros_that_stand_for_formulas_are_not_readings(tmp_path):
    rows, zeros = [["x"], ["=10"], ["=11"], ["=13"]], ("<v ?/>|<v></v>", "<v>0</v>")
    assert "never calculated" in refusal(
        "discrete-range --population", workbook(tmp_path / "a.xlsx", rows, zeros=zeros)
    )
    assert "no stored value" in invoke("audit", tmp_path / "a.xlsx").stderr
    saved = workbook(tmp_path / "b.xlsx", [*rows, [1]], zeros=zeros, calculated=('fullCalcOnLoad="1"', ""))
    assert column("discrete-range -n 2 --exact", "pmf", "--population", saved) == ["5/8", "3/8"]


@pytest.mark.parametrize(
    ("area", "cells"),
    [("A3:B3", "<td>10<td>11<tr><td colspan=2>13"), ("A2:A3", "<td rowspan=2>10<td>11<tr><td>13")],
)
def test_a_spanned_cell_is_one_reading(area, cells, tmp_path):
    (tmp_path / "a.html").write_text(PAGE % f"<tr><th>x1<th>x2<tr>{cells}")
    merge = "</sheetData>", f'</sheetData><mergeCells><mergeCell ref="{area}"/></mergeCells>'
    workbook(tmp_path / "a.xlsx", [["x1", "x2"], [10, 11], [13] if area == "A3:B3" else [None, 13]], merge=merge)
    for name in ("a.html", "a.xlsx"):
        assert (
            column("discrete-range -n 2 --exact --column x1 --column x2", "pmf", "--population", tmp_path / name)[0]
            == "1/3"
        )


def test_too_many_values_are_refused_before_the_end_is_read():
    lines = "".join(f"{k}.5\n" for k in range(30_000)) + "1 2 3\n"
    assert "--resolution" in refusal("discrete-range --population -", stdin=lines)


def test_a_table_whose_every_column_is_skipped():
    assert "nothing could be checked" in refusal("range-cdf --check -", stdin="w,0,1\n1.0,0.5,0.3\n2.0,0.8,0.6\n")


def test_reports_keep_names_from_being_formulas(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [["n", "A2"], [2, 1.88], [3, 1.023], [4, 0.792], [5, 0.577], [6, 0.483]]
    for name in ("=1+1.xlsx", "b.xlsx"):
        workbook(tmp_path / name, rows, title=('name="Sheet"', 'name="=2+2"'))
    first = parse(invoke("audit -f csv").stdout)[0]
    assert (first["file"], first["sheet"], first["units"]) == ("./=1+1.xlsx", "'=2+2", "63")
    assert invoke("factors --check =1+1.xlsx --check b.xlsx -f tsv").stdout.splitlines()[1].startswith("./=1+1")


def test_a_workbook_with_a_comment_a_chart_and_a_table_opens(tmp_path):
    book = openpyxl.Workbook()
    for row in TABLE[1:]:
        book.active.append(row)
    book.active["A1"].comment = openpyxl.comments.Comment("The size", "QA")
    book.active.add_chart(openpyxl.chart.LineChart())
    book.active.add_table(openpyxl.worksheet.table.Table(displayName="Factors", ref="A1:B3"))
    book.save(tmp_path / "a.xlsx")
    assert checked(tmp_path / "a.xlsx")[0] == 2
