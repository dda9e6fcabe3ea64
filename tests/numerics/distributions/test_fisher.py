import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import column, quantities, refusal

F = "percentiles --statistic f"
DEGREES = st.sampled_from(["1", "1.5", "2", "3", "7", "30", "120", "999"])


@given(DEGREES, DEGREES, st.sampled_from(["1e-100", "1e-12", "0.001", "0.05", "0.5", "0.8", "0.999999"]))
def test_the_incomplete_beta_at_each_point_is_its_probability(df1, df2, p):
    command = f"{F} --df1 {df1} --df {df2} -p {p} --upper"
    with mpmath.workdps(60):
        point, a, b = mpmath.mpf(column(command, "value", "--significant", 30)[0]), mpmath.mpf(df1), mpmath.mpf(df2)
        tail = mpmath.betainc(b / 2, a / 2, 0, b / (b + a * point), regularized=True)
        assert abs(tail / mpmath.mpf(p) - 1) < 1e-25
        approx = quantities(command)["value"].approx
        assert abs(approx.value[0] - point) <= approx.error[0] < 1e-11 * point


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--df1 4 --df 20 -p 0.95 -d 7", "2.8660814"),
        ("--df1 inf --df 7 -p 0.01 --upper -d 7", "5.6495246"),
        ("--df1 inf --df inf -p 0.99", "1.0000"),
        ("--df1 1 --df inf -p 0.95 -d 9", "3.841458821"),
        ("--df1 1000000 --df 1000000 -p 0.5 -d 20", "1.00000000000000000000"),
        ("--df1 2 --df 1 -p 0.95 -d 0", "200"),
    ],
)
def test_known_points(options, expected):
    assert column(f"{F} {options}", "value") == [expected]


def test_df1_is_for_f_alone():
    assert "--df1 has no meaning" in refusal("percentiles --statistic t --df1 3")


def test_the_area_from_zero():
    assert column("normal-cdf --function from-zero -z -1,0,1.96 -d 10", "from_zero") == [
        "-0.3413447461",
        "0.0000000000",
        "0.4750021049",
    ]
