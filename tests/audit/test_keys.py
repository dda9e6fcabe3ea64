"""A written key is final, and a right file has no finding."""

import random
import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcfactors.audit.index import every_series
from tests.audit.support import audited, fixed_text, found
from tests.audit.test_finding import correct
from tests.support import DATA, ROOT, invoke, parse

SAMPLES = DATA / "samples"
A2 = "A2 = [1.880, 1.023, 0.729, 0.577, 0.483, 0.419]\n"
MAPS = {
    "dict": lambda name, pairs: f"{name} = {{\n" + "".join(f"    {k}: {v},\n" for k, v in pairs) + "}\n",
    "one line": lambda name, pairs: f"const {name} = {{" + ", ".join(f'"{k}": {v}' for k, v in pairs) + "};\n",
    "arrows": lambda name, pairs: f"${name} = [" + ", ".join(f"{k} => {v}" for k, v in pairs) + "];\n",
    "elements": lambda name, pairs: "".join(f"{name}[{k}] = {v};\n" for k, v in pairs),
    "records": lambda name, pairs: "rows = [\n" + "".join(f"  {{n: {k}, {name}: {v}}},\n" for k, v in pairs) + "]\n",
}
NAMES = st.sampled_from(["A2", "A3", "B3", "B4", "D3", "D4", "d2", "c4"])


def shifted(name, shift, start=0):
    """Twelve keys, and values that belong to other sizes from the `start`th on."""
    values = correct(name)
    return [(k + 2 + max(0, -shift), values[k + max(0, -shift) + shift * (k >= start)]) for k in range(12)]


@settings(max_examples=150)
@given(NAMES, st.sampled_from(sorted(MAPS)), st.integers(-3, 6), st.sampled_from([0, 0, 5]), st.data())
def test_fix_never_writes_a_value_that_belongs_to_another_key(name, form, shift, start, data):
    pairs, at = shifted(name, shift, start), data.draw(st.integers(0, 11))
    pairs[at] = pairs[at][0], str(Decimal(pairs[at][1]) + data.draw(st.sampled_from([1, 30])) * Decimal("0.001"))
    text = data.draw(st.sampled_from(["", A2])) + MAPS[form](data.draw(st.sampled_from([name, "table"])), pairs)
    old, new = (
        re.findall(r"\b(\d+)\W+(?:\w+: )?(\d+\.\d+|0\b)", version)[-12:] for version in (text, fixed_text(text))
    )
    for (key, before), (_, after) in zip(old, new, strict=True):
        assert after == before or abs(Decimal(after) - Decimal(correct(name)[int(key) - 2])) < Decimal("0.0006")


@pytest.mark.parametrize("form", MAPS)
@pytest.mark.parametrize("shift", [-2, -1, 1, 2, 3, 5])
@pytest.mark.parametrize("name", ["A2", "B3", "d2"])
def test_a_shifted_map_is_an_error(name, shift, form):
    findings = audited(MAPS[form](name, shifted(name, shift))).findings
    assert findings and findings[0].is_error and findings[0].name == name


@pytest.mark.parametrize("beside", ["", A2, "D3 = {2: 3.1, 3: 2.7, 4: 2.2, 5: 1.95}\n"])
@pytest.mark.parametrize("keys", [(2, 3, 4, 5), (2, 5, 10, 25)])
def test_a_map_under_a_factors_name_is_judged_however_wrong(keys, beside):
    text = beside + MAPS["dict"]("D4", zip(keys, ["4.120", "3.310", "2.950", "2.720"], strict=True))
    assert ("D4", 2, "3.267") in found(text) and fixed_text(text) == text


def test_a_map_that_merely_shares_a_name_is_left():
    assert found("d2 = {1: 0.25, 2: 0.50, 3: 0.75, 4: 1.00, 5: 1.25}\nd3 = {2: 10, 3: 20, 4: 30, 5: 40.5}\n") == []


def test_positions_and_other_keys_of_t_are_no_shift():
    assert found(MAPS["elements"]("A2", enumerate(correct("A2")[:9]))) == []
    t = "12.706 4.303 3.182 2.776 2.571 2.447 2.356 2.306 2.262".split()
    by_n = MAPS["dict"]("t_by_n", enumerate(t, 2))
    assert found(by_n) == [("t", 7, "2.365")] and fixed_text(by_n) == by_n


@pytest.mark.parametrize(
    ("name", "findings"),
    [
        ("find/keys-shifted.py", ["B3"]),
        ("find/two-wrong.py", ["D4", "B4"]),
        ("leave-alone/name-above.js", []),
        ("leave-alone/code-number.py", []),
    ],
)
def test_the_samples(name, findings):
    text = (SAMPLES / name).read_text(encoding="utf-8")
    assert [finding.name for finding in audited(text, name).findings if finding.is_error] == findings
    assert len(found(text, name)) == len(findings) and fixed_text(text, name) == text


def few_figures(series, form):
    texts = [format(value, form) for value in series.values[: min(40, series.family.dense)]]
    return "x = [" + ", ".join(f"{float(text):g}" if "e" in text else text for text in texts) + "]\n"


@pytest.mark.parametrize("form", [".1f", ".2f", "#.2g", "#.3g", ".3g", "#.4g"])
def test_a_right_list_with_few_figures_has_no_finding(form):
    # The lists are written from the index, whose seven figures do not settle every rounding.
    # At two figures, neighbouring columns of F are too alike to be told apart.
    def is_settled(series):
        return all(format(v * (1 - 1e-6), form) == format(v * (1 + 1e-6), form) for v in series.values[:40])

    for series in random.Random(form).sample(
        [s for s in every_series() if s.family.subject.title != "F" and is_settled(s)], 40
    ):
        assert found(few_figures(series, form)) == [], (series.column, series.fixed)


def test_our_workbook_has_no_note_on_formulas():
    assert "formula" not in invoke("audit", ROOT / "tables" / "spcfactors.xlsx").stderr


def test_check_reads_on_past_a_page_heading_and_names_a_blank_key():
    result = invoke("factors --check", SAMPLES / "tables" / "page-break.txt")
    assert [(row["n"], row["correct"]) for row in parse(result.stdout)] == [("6", "2.534")] and result.exit_code == 1
    assert "line 2: column aql" in invoke("oc --check", SAMPLES / "tables" / "blank-aql.csv").stderr
