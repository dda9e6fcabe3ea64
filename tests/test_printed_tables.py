"""The published tables, and exactly where they are wrong."""

import pytest

from tests.support import PRINTED, ROOT, invoke, output, parse, records, rows

WRONG_FACTORS = {
    "1/d2": [2, 3],
    "1/c4": [6, 7, 8, 11, 12, 20, 22],
    "d3": [19],
    "D1": [7, 10, 12, 19, 21, 22, 23, 25],
    "D2": [6, 8, 9, 15, 19, 24],
    "D3": [19, 22, 24],
    "D4": [3, 18, 19, 22],
}


def test_the_classic_table_differs_from_print_in_exactly_31_cells():
    ours = output("factors")
    assert ours == (ROOT / "tables" / "classic.csv").read_text()
    pairs = zip(parse(ours), records(PRINTED / "factors.csv"), strict=True)
    wrong = {(name, int(row["n"])) for row, printed in pairs for name in row if row[name] != printed[name]}
    assert wrong == {(name, n) for name, sizes in WRONG_FACTORS.items() for n in sizes}
    assert len(wrong) == 31


def test_33_of_kings_110_cells_are_wrong_and_most_are_for_four_subgroups():
    ours = {(r["m"], r["n"], float(r["theta"])): r for r in rows("oc -m 2:4 -n 2,5,10 --theta 0:3:0.5 -d 2")}
    cells = [
        (record["m"], record[name] != ours[record["m"], record["n"], float(record["theta"])][name])
        for record in records(PRINTED / "king-exact.csv")
        for name in ("beta0", "beta")
        if record[name]
    ]
    assert (len(cells), sum(wrong for _, wrong in cells), cells.count(("4", True))) == (110, 33, 25)


@pytest.mark.parametrize(
    ("command", "name", "count"),
    [
        ("factors", "factors", "31 of 384"),
        ("percentiles --statistic t --upper", "t-critical", "0 of 310"),
        ("percentiles", "cadwell-2", "9 of 70"),
        ("percentiles --correction --within 5", "cadwell-1", "0 of 50"),
        ("oc", "king-exact", "33 of 110"),
        (f"discrete-range --population '{PRINTED}/burr-population-1.csv'", "burr-range-1", "3 of 11"),
        (f"discrete-range --population '{PRINTED}/burr-population-2.csv'", "burr-range-2", "0 of 12"),
        ("percentiles --statistic z", "jkb-13-1", "0 of 12"),
        ("percentiles --statistic z", "jkb-13-2", "0 of 14"),
        ("estimators --within 1", "jkb-13-3", "0 of 6"),
        ("factors", "jkb-13-4", "0 of 18"),
        ("estimators --estimator dixon --within 1", "jkb-13-8", "0 of 30"),
    ],
)
def test_audits_of_the_transcriptions(command, name, count):
    result = invoke(command, "--check", PRINTED / f"{name}.csv")
    assert result.stderr.splitlines()[-1].startswith(count)
    assert result.exit_code == (not count.startswith("0 "))
