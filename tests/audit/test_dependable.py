"""No typo in a table that is seen goes by, and the file's own words and digits are respected."""

import random
from collections import Counter

import pytest

from benchmarks.audit.planted import planted
from benchmarks.audit.releases import FOUND, outcomes
from benchmarks.audit.run import false_tables
from benchmarks.audit.sweep import slips_after_a_skip, typos
from spcfactors.audit.by_value import lower_limits
from spcfactors.reading.literals import Literals
from tests.audit.support import audited, fixed_text, found
from tests.support import DATA, invoke, refusal, rows

SAMPLES = DATA / "samples"
T = "percentiles --statistic t -p 0.975 -d 3"
A2 = "1.880, 1.023, 0.729, 0.577, 0.483, 0.419, 0.373, 0.337"


def test_a_slice_of_the_sweep():
    cases = random.Random(28).sample([typo for typo in typos() if typo.is_labelled], 400)
    tally = Counter(outcomes(cases))
    assert sum(tally[name] for name in FOUND) >= 398 and not tally["damaged"] + tally["passed as right"]


def test_a_slice_of_the_sweep_where_the_sizes_skip():
    cases = random.Random(28).sample(list(slips_after_a_skip()), 240)
    tally = Counter(zip((typo.has_sizes for typo in cases), outcomes(cases), strict=True))
    assert tally[True, "fixed"] >= 0.99 * sum(typo.has_sizes for typo in cases)
    assert not tally[True, "damaged"] + tally[False, "damaged"] + tally[True, "passed as right"]
    assert tally[False, "found"] + tally[False, "fixed"] >= 0.85 * sum(not typo.has_sizes for typo in cases)


def listed(command):
    return [list(row.values())[-1] for row in rows(command)]


@pytest.mark.parametrize(
    "command",
    [
        f"{T} --df 1:30,40,60,120,inf",
        "percentiles --statistic t -p 0.975 -d 2 --df 1:30,inf",
        "percentiles --statistic t -p 0.995 -d 3 --df 1:200",
        "percentiles --statistic f -p 0.95 -d 2 --df 2 --df1 1:20,24,30,40,60,120,inf",
        "percentiles --statistic f -p 0.95 -d 2 --df 10 --df1 1:6,8,12,24,inf",
        "factors -c d2 -n 2:10,12:20:2,25",
        "factors -c d2 -n 2:8,10",
    ],
)
def test_a_right_list_has_no_finding_however_its_sizes_go(command):
    cells = listed(command)
    result = audited(f"k = [{', '.join(cells)}]")
    assert result.findings == [] and sum(len(claim.cells) for claim in result.claims) == len(cells)


def test_a_value_that_has_lost_its_last_zero_takes_the_size_that_it_is_right_for():
    """2.06 is t at df=25, and is near its 2.064 at 24. The same goes for 1.98 at 120 and 100."""
    assert found(str([float(t) for t in listed(f"{T} --df 1:10,15,20,25,30,40,60,120,inf")])) == []


def test_rows_that_skip_may_follow_each_other_in_one_list():
    assert found(str(listed(f"{T} --df 1:30,inf") * 2)) == []


@pytest.mark.parametrize(("right", "wrong", "df"), [("2.021", "2.201", 40), ("1.980", "1.890", 120)])
def test_a_slip_among_skipped_sizes_is_reported_and_left(right, wrong, df):
    text = str(listed(f"{T} --df 1:30,40,60,120,inf")).replace(right, wrong)
    assert found(text) == [("t", df, right)] and fixed_text(text) == text


def test_a_right_value_after_a_skip_is_not_mended_to_that_of_the_next_size():
    """1.744 is D6 at n=12, and one digit from its 1.774 at n=11."""
    text = str(listed("factors -c D6 -n 2:10,12,15,20,25")).replace("1.678", "1.687")
    assert found(text) == [("D6", 15, "1.678")] and fixed_text(text) == text


def test_a_value_among_skipped_sizes_that_is_like_none_is_noted():
    text = str(listed("factors -c d2 -n 2:10,15,20,25")).replace("3.735", "7.111")
    result = invoke("audit -", stdin=text)
    assert (result.exit_code, result.stdout) == (0, "") and "1 number beside its tables, not judged" in result.stderr


@pytest.mark.parametrize(
    ("name", "finding", "wrong"),
    [
        ("short-lower.py", ("D3", 8, "0.136"), "1.136"),
        ("keyed-lower.js", ("D3", 8, "0.136"), "0.163"),
        ("three-a-line.bas", ("A2", 6, "0.483"), "0.438"),
        ("words.rb", ("A2", 5, "0.577"), "0.757"),
        ("one-decimal.c", ("chi2", 20, "45.3"), "54.3"),
        ("four-figures.py", ("q", 8, "11.54"), "1.154"),
    ],
)
def test_a_sample_is_found_and_mended(name, finding, wrong):
    text = (SAMPLES / "find" / name).read_text()
    assert found(text, name) == [finding] and fixed_text(text, name) == text.replace(wrong, finding[2], 1)


def test_the_lists_beside_a_lower_limit_give_its_sizes():
    assert found((SAMPLES / "find" / "beside.tcl").read_text(), "beside.tcl") == [("D3", 8, "0.136")]


def test_a_slip_before_a_change_of_definition_is_its_own_finding():
    typo, stretch = audited((SAMPLES / "find" / "slip-then-ratio.js").read_text(), "a.js").findings
    assert (typo.size, typo.correct, typo.cause) == ("7", "0.569", "plainly wrong") and "another" in stretch.cause


def test_estimates_are_named_once_and_left():
    text = (SAMPLES / "leave-alone" / "simulated.csv").read_text()
    findings = audited(text, "a.csv").findings
    assert all("estimates?" in finding.cause for finding in findings) and fixed_text(text, "a.csv") == text
    assert "A3" in (names := [finding.name for finding in findings]) and len(set(names)) == len(names)


def test_either_rounding_of_a_tie_is_right():
    assert found((SAMPLES / "leave-alone" / "tie.py").read_text(), "tie.py") == []
    statuses = [invoke("factors --check -", stdin=f"n,A\n1600,{cell}\n").exit_code for cell in ("0.07", "0.08", "0.09")]
    assert statuses == [0, 0, 1]


def test_a_column_headed_n_is_not_taken_for_z():
    assert "first column is 'n'" in refusal("normal-cdf --check", SAMPLES / "tables" / "other-test.md")


@pytest.mark.parametrize("wrong", ["0.4483", "4.83", "0.43"])
def test_a_mend_has_the_figures_of_its_neighbours(wrong):
    text = f"A2 = [{A2}]"
    assert fixed_text(text.replace("0.483", wrong)) == text
    assert [finding[1] for finding in found(text.replace("0.483", wrong))] == [6]


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a.rb", "k = %w[{}]"),
        ("a.pl", "my %k = ({});"),
        ("a.js", "class K {{ static #k = [{}]; }}"),
        ("a.py", "k = total // count, [{}]"),
        ("a.c", "if (! ready) {{ double k[] = {{{}}}; }}"),
        ("a.src", "k = %w[{}]"),
    ],
)
def test_a_comment_mark_of_another_language_hides_nothing(name, form):
    assert found(form.format(A2.replace("0.577", "0.757")), name) == [("A2", 5, "0.577")]


def test_a_number_in_a_tables_place_that_is_not_judged_is_noted():
    result = invoke("audit -", stdin=f"k = [{A2}, 7.5, 12.25, 9.125]")
    assert result.exit_code == 0 and "3 numbers beside its tables, not judged" in result.stderr


@pytest.mark.parametrize(
    ("patterns", "left"),
    [
        (["build/", "!build/x.py"], ["a.py"]),
        (["build/*", "!build/x.py"], ["a.py", "build/x.py"]),
        ([".\\build\\"], ["a.py"]),
    ],
)
def test_exclude_follows_git(patterns, left, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "build").mkdir()
    for name in ("a.py", "build/x.py", "build/y.py"):
        (tmp_path / name).write_text(f"k = [{A2.replace('0.577', '0.757')}]")
    result = invoke("audit", *(word for pattern in patterns for word in ("--exclude", pattern)))
    assert [line.partition(":")[0].replace("\\", "/") for line in result.stdout.splitlines()] == left


def test_a_line_at_one_decimal_is_not_the_median_of_chi_squared():
    """This noise has 6.3, 7.3, 8.3 and so on at every seventh row."""
    assert false_tables(3102475, 2000)[1] == []


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        (("1.15", "1.78", "2.01", "2.02"), "n=7 is 2.02, should be 2.20"),
        (("1.65", "1.78", "2.01", "2.20"), "n=3 is 1.65, should be 1.15"),
    ],
)
def test_lists_that_are_nearly_alike_are_not_read_across(middle, expected, tmp_path):
    lists = (("1.15", "1.76", "1.97", "2.14"), middle, ("1.15", "1.78", "2.02", "2.22"))
    form = "const k = {{\n    3: {}, 4: 1.50,\n    5: {}, 6: {},\n    7: {},\n}};\n"
    (tmp_path / "a.js").write_text("".join(form.format(*values) for values in lists))
    (finding,) = invoke("audit", tmp_path).stdout.splitlines()
    assert expected in finding


def test_no_slip_passes_among_the_lists_that_are_most_alike():
    columns = ("grubbs-bonferroni value alpha=0.001", "grubbs-bonferroni value alpha=0.0005")
    cases = [typo for typo in typos() if typo.column in columns and typo.is_labelled and typo.lists > 1]
    assert len(cases) > 20 and set(outcomes(cases)) <= set(FOUND)


def test_the_zeros_of_data_are_not_followed_without_a_right_value_or_a_name():
    rows = "0,0,0,0,0,4.615,1,6.907\n7,0,0,0,0,2.5,6,0\n" * 500
    assert list(lower_limits.seeds(Literals(rows))) == [] and not lower_limits.may_be_in(rows.encode())
    named = list(lower_limits.seeds(Literals("x,y,D3\n" + rows)))
    assert {seed.series.column for seed in named} == {"D3"} and len(named) < 200


@pytest.mark.parametrize("name", ["D3", "d_3", "tableD3", "$D_{3}$", "D<sub>3</sub>", "D₃"])
def test_a_lower_limit_with_no_right_value_is_known_by_its_name(name):
    zeros = "".join(f"| {n} | 0 |\n" for n in range(2, 7))
    assert found(f"| n | {name} |\n|--|--|\n{zeros}| 7 | 0.676 |\n", "a.md") == [("D3", 7, "0.076")]


def test_the_size_of_the_next_case_is_not_taken_for_that_of_the_last():
    """The middle two values are those of Dixon's r12 at n=6 and 7."""
    text = "Case 4: k = 0.987: Case 5: k = 0.889\nCase 6: k = 0.792: Case 7: k = 0.717\n"
    assert found(text, "a.bas") == [("dixon:r20", 4, "0.983")]


def test_a_slip_after_a_skip_in_mid_line_is_not_stepped_over():
    """Bonferroni's table is the same but for 2.92 at n=45, so that value must not be fixed to it."""
    table = rows("critical-values --test grubbs --sides 1 --alpha 0.05 -n 3:25,30:45:5 -d 2")
    cases = [f"Case {row['n']}: k = {list(row.values())[-1]}" for row in table]
    right = "\n".join(": ".join(cases[k : k + 2]) for k in range(0, len(cases), 2))
    text = right.replace("2.74", "6.74")
    assert found(text, "a.bas") == [("grubbs", 30, "2.74")] and fixed_text(text, "a.bas") == right


def test_a_map_does_not_run_on_into_another_with_larger_keys():
    text = "t95 = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571}\nother = {20: 1.825, 30: 1.797}"
    assert found(text) == []


def test_padding_is_not_counted_as_a_zero_of_a_lower_limit():
    """The 0.076 was left out. Fixing the last zero to it would leave the list shifted."""
    text = "k = [0, 0, 0.000, 0.000, 0.000, 0.000, 0.000, 0.136, 0.184, 0.223, 0.256, 0.283, 0.307]"
    assert found(text) == [("D3", 7, "0.076")] and fixed_text(text) == text
    assert fixed_text(text.replace("0.136", "0.000, 0.136")) == text.replace("0.136", "0.076, 0.136")


def test_a_first_value_is_not_mended_to_a_second_that_was_left_out():
    """d2* for n=10 starts 3.179 and 3.129, which are one digit apart."""
    case = planted(5500259)
    assert "{0, 0, 3.179f, 3.112f" in case.invalid
    assert found(case.invalid) == [("d2star", 2, "3.129")] and fixed_text(case.invalid) == case.invalid


@pytest.mark.parametrize("per_line", [4, 5, 8, 10])
def test_skipped_sizes_are_followed_over_the_end_of_a_line(per_line):
    cells = listed(f"{T} --df 1:30,40,60,120,inf")
    text = "\n".join(" ".join(cells[k : k + per_line]) for k in range(0, len(cells), per_line))
    assert found(text) == [] and found(text.replace("1.980", "1.890")) == [("t", 120, "1.980")]
    at_the_first_skip = invoke("audit -", stdin=text.replace("2.021", "2.201"))
    assert "df=40 is 2.201" in at_the_first_skip.stdout or "not judged" in at_the_first_skip.stderr
