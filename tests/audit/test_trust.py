"""What is not a table is not seen, what is doubtful is not changed, and planted faults are found."""

import json
from collections import Counter

import pytest

from benchmarks.audit.run import FILE_SIZES, false_tables, outcome
from tests.audit.support import audited, fixed_text, found
from tests.support import DATA, column, invoke, output, rows

# Its last ten values span four units of the last digit.
QUARTILES_OF_T = "percentiles --statistic t --df 1:30 -p 0.75 -d 3 --layout long"


def listed(values):
    return f"table = [{', '.join(values)}]\n"


def test_a_slice_of_the_noise_holds_no_table():
    files = [(seed, FILE_SIZES[seed % 4]) for seed in range(120)]
    near_misses = [(seed, 2000) for seed in (17225, 24479, 33323, 46199, 136359, 146999)]
    assert [table for file in files + near_misses for table in false_tables(*file)[1]] == []


def test_a_slice_of_the_planted_faults_is_found():
    outcomes = Counter(map(outcome, range(150)))
    assert outcomes["found"] + outcomes["found and fixed"] >= 148 and not outcomes["damaged"]


def test_a_stretch_of_another_ratio_is_one_finding_and_is_left():
    first = column("critical-values --test dixon:r10 -n 3:10 --alpha 0.05 -d 3", "value")
    rest = column("critical-values --test dixon:r20 -n 11:18 --alpha 0.05 -d 3", "value")
    text = listed(first + rest)
    assert len(found(text)) <= 1 and fixed_text(text) == text


@pytest.mark.parametrize("shifts", ["0.3:3:0.1", "0.5:3:0.1", "0.7:3:0.05"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_curve_that_merges_into_the_normal_table_is_left(shifts, order):
    text = listed(column(f"oc -n 1 --shift {shifts} --layout long", "beta")[::order])
    assert found(text) and fixed_text(text) == text


@pytest.mark.parametrize("edit", [lambda v: v[:9] + v[10:], lambda v: v[:10] + v[9:]], ids=["dropped", "doubled"])
def test_a_shifted_list_is_one_finding_and_is_left(edit):
    text = listed(edit(column("factors -c d2", "d2")))
    (finding,) = audited(text).findings
    assert finding.is_error and fixed_text(text) == text


@pytest.mark.parametrize("edit", [lambda v: v[:21] + v[22:], lambda v: v[:22] + v[21:]], ids=["dropped", "doubled"])
def test_a_shift_that_looks_like_slips_is_left(edit):
    text = listed(edit(column(QUARTILES_OF_T, "value")))
    assert found(text) and fixed_text(text) == text


def test_a_slip_that_no_shift_explains_is_mended():
    right = listed(column(QUARTILES_OF_T, "value"))
    assert "0.690" in right and fixed_text(right.replace("0.690", "0.689")) == right


def test_a_lower_limit_that_was_left_out_is_told_from_one_written_as_zero():
    right = listed(["None", "None", *(f"{float(value):.3f}" for value in column("factors -c D3", "D3"))])
    assert fixed_text(right.replace("0.076", "0.000")) == right
    left_out = right.replace("0.076, ", "")
    assert found(left_out) and fixed_text(left_out) == left_out


def test_a_comma_for_the_point_is_mended():
    right = listed(column("factors -c B4", "B4"))
    assert fixed_text(right.replace("1.716", "1,716")) == right


def test_a_double_that_is_right_to_ten_figures_is_minor():
    values = column("factors -n 2:9 -c c4 -d 15", "c4")
    values[3] = values[3][:12] + "00000"
    assert [finding.is_error for finding in audited(listed(values)).findings] == [False]


def test_spot_checks_under_several_names_are_right():
    text = (
        "assert near(A3(4), 1.628)\nassert near(B4(2), 3.267)\nassert near(B4(5), 2.089)\nassert near(B4(6), 1.970)\n"
    )
    assert found(text) == []


def test_a_header_is_evidence_in_a_document_alone():
    text = "| n | remark | c5 |\n|--|--|--|\n| 37 | x | 0.1174 |\n| 41 | x | 0.1141 |\n| 53 | x | 0.0978 |\n"
    text += "| 61 | x | 0.0911 |\n"
    assert found(text, "a.md") == [("c5", 41, "0.1114")] and "0.1114" in fixed_text(text, "a.md")


def test_a_table_is_right_for_the_command_that_it_states():
    text = output("factors --sigmas 2.999 -c A2,D4 -f markdown")
    assert found(text, "a.md") == [] and found(text.partition("\n")[2], "a.md")


def test_the_header_of_a_normal_table_that_counts_down_is_no_row_of_it():
    values = column("normal-cdf -z -3.49:-0.1:0.01", "cdf")
    lines = [f"'{(k - 340) / 100:.1f}': [{', '.join(values[k : k + 10])}]" for k in range(0, len(values), 10)]
    text = ",\n".join(["'z': [0.09, 0.08, 0.07, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01, 0]", *lines])
    assert audited(text).claims and found(text) == []


def test_a_cell_that_both_recognisers_see_is_one_finding():
    text = json.dumps(rows("factors -n 2:9 -c d2"), indent=1).replace("2.059", "2.759")
    assert found(text, "a.json") == [("d2", 4, "2.059")]


def test_the_silencing_comments_of_version_2():
    text = (DATA / "version-2" / "comments" / "silenced.py").read_text()
    assert found(text) == [] and len(found(text.replace("spcfactors", ""))) == 3


def test_the_source_code_of_version_3_passes():
    result = invoke("audit", DATA / "version-3" / "code")
    assert (result.exit_code, result.stdout) == (0, "") and "in 14 of 14 files: 0 errors" in result.stderr
