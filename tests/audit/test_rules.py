"""Rules of recognition that the sweep does not exercise. Each case comes out wrong if its rule is taken away."""

import pytest

from benchmarks.audit.noise import noise
from tests.audit.support import audited, fixed_text, found
from tests.support import output, rows


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("2: [1.28, 1.81, 2.51, 2.40]", ("d2star", 4, "2.15"), id="a row's label tells its m"),
        pytest.param(
            "3.267 2.575 2.282 2.114\n2.004 1.924 1.684 1.816\n1.777",
            ("D4", 8, "1.864"),
            id="the next value carries a run past a slip",
        ),
        pytest.param(
            "{2: 12.706, 3: 4.303, 4: 3.182, 5: 2.776, 6: 2.571, 10: 2.262, 20: 2.039, 30: 2.045}",
            ("t", 19, "2.093"),
            id="the keys may be one more than the sizes",
        ),
        pytest.param(
            "k = [0, 0.118, 0.185, 0.239, 0.284, 0.321, 0.354, 0.382]",
            ("B3", 6, "0.030"),
            id="a lost limit may start a list",
        ),
    ],
)
def test_a_slip_is_found(text, expected):
    assert found(text) == [expected]


def test_three_wrong_values_at_the_end_are_judged_if_they_have_sizes():
    text = "{2: 1.128, 3: 1.693, 4: 2.059, 5: 2.326, 6: 2.534, 7: 2.704, 8: 1.498, 9: 7.339, 10: 5.376}"
    assert [size for _, size, _ in found(text)] == [8, 9, 10]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("k = [1.879931415926, 1.023331415926]", id="two long numbers that start like A2"),
        pytest.param("B6 = [1.880, 1.023, 0.799, 0.578, 0.483]", id="too few right values to overrule a name"),
        pytest.param(str([round(0.5 + 0.004 * k, 3) for k in range(20)]), id="a line, like the normal table's middle"),
    ],
)
def test_no_table_is_seen(text):
    assert audited(text).claims == []


def test_a_value_under_another_name_is_not_changed():
    text = "[{n: 2, B5: 1.830}, {n: 3, A2: 1.023}, {n: 4, A2: 0.729}, {n: 5, A2: 0.577}, {n: 6, A2: 0.483}]"
    assert fixed_text(text) == text


def test_a_weak_column_takes_no_number_from_a_row_of_another_form():
    text = "2: [3.267, 1.880],\n3: [2.575, 1.203],\n4: [2.282], 0.5,\n5: [2.114, 0.577],\n6: [2.004, 0.483],"
    assert found(text) == [("A2", 3, "1.023")]


def test_a_value_that_is_right_in_a_near_twin_of_the_table_is_not_called_wrong():
    """The typo at n=30 is one digit from Bonferroni's 2.75, and his table differs at n=37 and 45 too."""
    table = rows("critical-values --test grubbs --sides 1 --alpha 0.05 -n 3:50 -d 2")
    text = str({int(n): float(value) for n, *_, value in map(dict.values, table)}).replace("2.74", "6.75")
    assert [size for _, size, _ in found(text)] == [30]


def test_a_curve_that_is_taken_for_a_table_costs_one_finding_and_no_mend():
    name, text = noise(6377789, 2000)
    assert len(found(text, name)) <= 1 and fixed_text(text, name) == text


def test_a_normal_table_that_goes_by_fives_is_judged_whole():
    text = output("normal-cdf -z -3:3:0.05 -f c")
    assert sum(len(claim.cells) for claim in audited(text, "a.h").claims) == 121


def test_values_that_are_right_only_at_other_sizes_than_their_own_are_not_called_right():
    text = "n,A2\n3,1.880\n4,1.023\n5,0.729\n6,0.577\n7,0.483\n8,0.419\n"
    assert found(text, "a.csv") == [("A2", 3, "1.023")] and audited(text.replace("A2", "x"), "a.csv").claims == []
