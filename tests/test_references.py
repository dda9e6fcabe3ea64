"""Every command against values that were computed without it."""

from collections import Counter
from decimal import Decimal
from functools import cache

import pytest

from tests.support import REFERENCES, column, independent, output, parse, quantities, records, rounded, rows

WIDE = independent(is_precise=False)
INDEPENDENT = independent(is_precise=True)
printed, unrounded = cache(rows), cache(quantities)


@pytest.mark.parametrize("group", sorted({record["group"] for record in INDEPENDENT}))
def test_independent_references_print_correctly_and_lie_within_the_error_estimate(group):
    for record in (record for record in INDEPENDENT if record["group"] == group):
        command, name, row, true = record["command"], record["column"], int(record["row"]), Decimal(record["value"])
        approx = unrounded(command)[name].approx
        assert abs(Decimal(float(approx.value[row])) - true) <= approx.error[row] < 1e-12 * max(1, abs(float(true))), (
            record
        )
        digits = 30 if record["digits"] == "30" else 8 if abs(true) > 10 else 10
        if abs(true) > 1000:
            assert Decimal(printed(command, "--significant", 10)[row][name]) == Decimal(f"{true:.9e}"), record
            continue
        shown = printed(command, "-d", digits)[row][name]
        assert shown == rounded(true, max(digits, len(shown.partition(".")[2]))), record


@pytest.mark.parametrize("group", sorted({record["group"] for record in WIDE}))
def test_references_across_each_domain_lie_within_the_error_estimate(group):
    """A seventh of them; `make accuracy` takes all. At the ends of a domain a few may be known to fewer digits."""
    are_sharp = []
    for record in [record for record in WIDE if record["group"] == group][::7]:
        approx = unrounded(record["command"])[record["column"]].approx[int(record["row"])]
        true = Decimal(record["value"])
        assert abs(Decimal(float(approx.value)) - true) <= approx.error, record
        are_sharp.append(approx.error < 1e-9 * max(1, abs(float(true))))
    assert sum(are_sharp) >= 0.9 * len(are_sharp)


def test_each_quantity_has_a_hundred_references():
    counts = Counter(record["group"] for record in independent())
    assert min(counts[record["group"]] for record in WIDE) >= 100


def test_moments_agree_to_thirty_decimals():
    references = records(REFERENCES / "outside-range-moments.csv")
    sizes, names = ",".join(record["n"] for record in references), list(references[0])[1:]
    found = rows(f"factors -n {sizes} -c {','.join(names)} -d 30")
    assert found == [{"n": record["n"]} | {name: rounded(record[name], 30) for name in names} for record in references]


@pytest.mark.parametrize("record", records(REFERENCES / "outside-range-cdf.csv"), ids=lambda record: record["n"])
@pytest.mark.parametrize("function", ["cdf", "pdf"])
def test_cdf_and_density_agree_to_thirty_decimals_and_in_doubles(record, function):
    command = f"range-cdf -n {record['n']} -w {record['w']} --function {function}"
    assert column(command, function, "-d", 30) == [rounded(record[function], 30)]
    assert unrounded(command)[function].approx.value[0] == pytest.approx(float(record[function]), rel=1e-13, abs=0)


@pytest.mark.parametrize("record", records(REFERENCES / "outside-range-sf.csv"), ids=lambda record: record["n"])
def test_far_upper_tails_keep_their_figures(record):
    command = f"range-cdf -n {record['n']} -w {record['w']} --function sf"
    assert column(command, "sf", "--significant", 16) == [record["sf"]]
    assert unrounded(command)["sf"].approx.value[0] == pytest.approx(float(record["sf"]), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    "record", records(REFERENCES / "outside-range-percentiles.csv"), ids=lambda record: record["p"]
)
def test_percentiles_agree_to_thirty_decimals_and_in_doubles(record):
    command = f"percentiles -n {record['n']} -p {record['p']}"
    assert column(command, "value", "-d", 30) == [rounded(record["value"], 30)]
    assert unrounded(command)["value"].approx.value[0] == pytest.approx(float(record["value"]), rel=1e-13, abs=0)


@pytest.mark.parametrize("record", records(REFERENCES / "outside-oc.csv"), ids=lambda record: record["m"])
def test_king_agrees_to_nine_decimals(record):
    assert rows(f"oc -m {record['m']} -n {record['n']} --theta {record['theta']} -d 9") == [record]


@pytest.mark.parametrize(
    ("command", "name", "expected"),
    [
        ("factors -n 344 -d 10", "c4", ["0.9992714036"]),
        ("factors -n 30 -d 4", "d2", ["4.0855"]),
        ("factors -n 30 -d 4", "d3", ["0.6927"]),
        ("factors -n 30 -d 4", "D4", ["1.5086"]),
        ("factors -n 2,3,5", "D4", ["3.267", "2.575", "2.114"]),
        ("factors -n 3 -m 1", "d2star", ["1.9115"]),
        ("factors -n 5 -c false-alarm", "alpha_R", ["0.0046"]),
        ("factors -n 2:5 -c median", "A2_median", ["1.880", "1.187", "0.796", "0.691"]),
        ("factors -n 2 -c d4 -d 5", "d4", ["0.95387"]),
        ("factors -n 6 -c sd_median -d 10", "sd_median", ["0.4634033519"]),
        ("factors -n 10 -c chi-fit -d 2", "range_nu", ["13.95"]),
        ("percentiles -n 12 -p 0.001 -d 6", "value", ["1.293250"]),
        ("percentiles -n 101 -p 0.5 -d 7", "value", ["4.9750607"]),
        ("percentiles -n 2 --df 34 -p 0.95 -d 7", "value", ["2.8740277"]),
        ("range-cdf -n 2 -w 12 --function sf --significant 9", "sf", ["2.15197367e-17"]),
        ("range-cdf -n 20,60,100 --largest-error", "cadwell1", ["0.0030", "0.0040", "0.0043"]),
        ("range-cdf -n 20,60,100 --largest-error -d 5", "cadwell2", ["-0.00052", "-0.00069", "-0.00076"]),
        ("oc -m 25 -n 5 --alpha 0.05 -d 6", "k", ["3.095138"]),
        ("oc -m 2 -n 2 --arl0 370 --confidence 0.000001 -d 7", "k", ["0.7072361"]),
        ("oc -m 10000 -n 1000000 --shift 0 --significant 10", "arl", ["370.2187170"]),
        ("oc --chart r -n 5 --ratio 2 -d 8", "beta", ["0.59000755"]),
        ("power -n 5 --shift 1 -d 8", "t", ["0.40138992"]),
        ("tolerance -n 200 --coverage 0.95 --confidence 0.95 -d 10", "k", ["2.1429443111"]),
    ],
)
def test_values_that_other_tools_get_wrong(command, name, expected):
    assert column(command, name) == expected


def test_the_default_factors_header_is_the_contract():
    assert list(parse(output("factors"))[0]) == [
        "n",
        "A",
        "A2",
        "A3",
        "c4",
        "1/c4",
        "B3",
        "B4",
        "B5",
        "B6",
        "d2",
        "1/d2",
        "d3",
        "D1",
        "D2",
        "D3",
        "D4",
    ]


@pytest.mark.parametrize("record", records(REFERENCES / "outside-commands.csv"), ids=lambda record: record["command"])
def test_commands_agree_to_nine_figures(record):
    (shown,) = column(record["command"], record["column"], "--significant", 9)
    assert Decimal(shown) == Decimal(record["value"])


@pytest.mark.parametrize("record", records(REFERENCES / "outside-charts.csv"), ids=lambda record: record["command"])
def test_the_individuals_chart_and_sample_sizes_agree_to_the_figures_given(record):
    true = Decimal(record["value"])
    is_a_size = record["column"] in ("n", "n_z", "n_t")
    figures = () if is_a_size else ("--significant", len(true.as_tuple().digits))
    assert list(map(Decimal, column(record["command"], record["column"], *figures))) == [true]
