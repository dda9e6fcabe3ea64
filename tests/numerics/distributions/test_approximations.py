from functools import cache

import numpy as np
import pytest
from scipy import stats

from spcfactors.catalogue.approximations import APPROXIMATIONS
from tests.support import column, invoke, quantities, refusal, rows

# Their largest errors are more than 1.1 times what the chapter claims.
UNDERSTATED = {"hastings1", "hart", "badhe2", "shore1"}


@cache
def largest():
    return {row["method"]: row for row in rows("normal-cdf --largest-error --significant 8")}


@pytest.mark.parametrize("method", list(APPROXIMATIONS), ids=str)
def test_the_largest_error_is_that_of_the_table_against_scipy(method):
    found = largest()[method.name]
    grid = np.linspace(*method.searched, 401)[1:-1].round(6)
    z = np.r_[grid, np.clip(float(found["at"]), *(np.array(method.searched) + np.array([1e-9, -1e-9]))) - 1e-10]
    if method.gives == "point":
        command, true = f"percentiles --statistic z --upper -p {','.join(map(repr, stats.norm.sf(z).tolist()))}", z
    else:
        function = "pdf" if method.gives == "pdf" else "sf"
        command = f"normal-cdf --function {function} -z {','.join(map(repr, z.tolist()))}"
        true = getattr(stats.norm, function)(z)
    (quantity,) = quantities(f"{command} --method {method}").values()
    errors = np.abs(quantity.approx.value - true) / (true if method.relative else 1)
    worst = abs(float(found["largest_error"]))
    assert 0.98 * worst < errors.max() <= 1.0001 * worst
    if method.claim:
        assert (worst > 1.1 * float(method.claim)) == (method.name in UNDERSTATED)


def test_values_by_hand():
    assert column("normal-cdf --method shah -z 0.05,2.3,3", "cdf") == ["0.5218", "0.9900", "1.0000"]  # 0.52175 is a tie
    assert column("normal-cdf --method hoyt -z -1,1 -d 20", "cdf") == [
        "0.16666666666666666667",
        "0.83333333333333333333",
    ]
    assert largest()["hastings1"]["largest_error"].startswith("-1.15")


@pytest.mark.parametrize("method", list(APPROXIMATIONS), ids=str)
def test_each_method_prints_a_table_with_no_other_option(method):
    assert (
        len(rows(f"{'percentiles --statistic z' if method.gives == 'point' else 'normal-cdf'} --method {method}")) > 1
    )


def test_a_method_keeps_to_its_domain():
    result = invoke("normal-cdf --method badhe2 -z 1,2,3 --layout long")
    assert result.stdout.count("\n") == 3 and "left out for z = 3" in result.stderr
    assert "(2, inf)" in refusal("normal-cdf --method schucany-gray -z 2")
    assert "pdf" in refusal("normal-cdf --method hastings3 --function cdf")
    assert "percentiles" in refusal("normal-cdf --method shore1")
    assert "no meaning" in refusal("percentiles --method shore1")
