"""What a newcomer types runs, or is corrected exactly, or gets a straight answer, or gets the nearest questions."""

import json
import re
import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spcfactors.catalogue.topics import TOPICS
from spcfactors.cli.corrections import corrected
from tests.support import invoke, output, refusal

CORRECTIONS = {
    "p-chart --n 100 --pbar 0.05": "oc --chart p -n 100 --rate 0.05",
    "d2 n 7": "factors -c d2 -n 7",
    "oc -n 80 --accept 2 -N 1000": "oc -n 80 --accept 2 --lot 1000",
    "oc -n 50 -c 2": "oc -n 50 --accept 2",
    "oc --n 50 --c 2 --lot-size 500": "oc -n 50 --accept 2 --lot 500",
    "oc --aql 1% --ltpd 5%": "oc --aql 1% --rql 5%",
    "ewma --weight 0.2 --arl0 370": "ewma --lambda 0.2 --arl0 370",
    "xbarr 5": "factors -c xbar-r -n 5",
    "factor -n 5": "factors -n 5",
    "factors --subgroup-size 5": "factors -n 5",
    "factors -n 3 4 9": "factors -n 3,4,9",
    "factors --sizes 2-10 --csv": "factors -n 2-10 -f csv",
    "factors --digts 5 --nsigmas 2": "factors --digits 5 --sigmas 2",
    "factors --chart xbar-r -n 5": "factors --columns xbar-r -n 5",
    "factors -c a2,D4 --out t.xlsx": "factors -c A2,D4 --output t.xlsx",
    "tolerance --n 20 --conf.level 0.95": "tolerance -n 20 --confidence 0.95",
}
ANSWERS = {
    "imr data.csv": "Error: spcfactors makes tables of constants, and does not chart",
    "xbar-r --file bores.xlsx": "does not chart",
    "z1.4 --lot 500": "ANSI Z1.4 and ISO 2859",
    "oc --standard iso2859": "ANSI Z1.4 and ISO 2859",
    "double-sampling": "Double, multiple",
    "variables-plan --aql 1%": "by variables",
    "factors -o my table.csv": "quotation marks",
}
# Guesses in the words of Minitab, JMP and the textbooks, with what the output, or a command that is offered, must hold.
GUESSES = {
    "aql 2.5%": "--aql", "cpk 1.33 30": "--of cpk", "constants 5": "factors -n", "x-bar 4": "xbar-r",
    "xbar.one": "imr", "r-chart 5": "xbar-r", "s-chart 8": "xbar-s", "sigma-level": "ppm", "dpmo 3.4": "--ppm",
    "gage-rr": "gauge-k", "t-table": "--statistic t", "ztable": "normal-cdf", "tukey": "--df", "arl": "oc --shift",
    "xbar-chart --subgroup-size 5": "xbar-r", "capability-analysis": "cpk", "capability sixpack": "cpk",
    "gage-study crossed": "gauge-k", "msa --trials 3": "gauge-k", "attribute-chart": "--chart p",
    "np-chart --n 200 --p 0.03": "--chart np -n 200 --rate 0.03", "c-chart --cbar 7.5": "--rate 7.5",
    "u-chart -n 10 --ubar 1.2": "--rate 1.2", "laney-p": "--chart p", "ir-chart": "imr",
    "levey-jennings westgard": "runs-rules",
    "tests-for-special-causes": "runs-rules", "nelson-rules": "runs-rules", "zone-chart": "runs-rules",
    "cusum --h 4 --k 0.5": "--interval 4", "cusum-chart --allowance 0.5": "--reference 0.5",
    "ewma --lambda 0.1 -L 2.7": "--sigmas 2.7", "moving-average": "ewma", "tolerance-interval 25 95 99": "tolerance -n",
    "normal-tolerance -n 12": "tolerance", "outlier-test": "grubbs", "grubbs --n 15 --alpha 0.05": "grubbs -n 15",
    "dixons-q 6": "dixon", "test-for-equal-variances": "f-max", "hartley 4 10": "f-max", "1-sample-t power": "power",
    "power-and-sample-size": "--power", "1-proportion 3 200": "proportion", "prediction-interval": "--of next",
    "reliability-demonstration 95 90": "distribution-free", "zero-failure-test": "distribution-free",
    "acceptance-sampling-by-attributes": "--aql", "sampling-plan --aql 1% --ltpd 6%": "--rql 6%", "ltpd 10": "--rql",
    "weibull-control-limits": "skewed", "nonnormal": "skewed", "z-bench": "--ppm", "cpk-to-ppm 1.67": "--cpk",
    "t-squared": "t2", "anom 5": "anom", "d2star --g 1": "d2star", "unbiasing-constant c4": "c4",
    "short-run-spc": "short-run", "median-chart 7": "median", "rankit": "order-stats", "tinv 0.975 9": "--statistic t",
    "chisq.inv": "chi2", "control-limits --sigma 0.02": "factors", "interlab-study": "mandel",
}  # fmt: skip


def test_the_gauge_set_says_which_option_it_needs():
    assert "-m 1:15" in refusal("gauge") and output("gauge -m 1:15")


@pytest.mark.parametrize("typed", CORRECTIONS)
def test_an_exact_correction(typed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert f"Did you mean `spcfactors {CORRECTIONS[typed]}`?" in refusal(typed)
    assert invoke(CORRECTIONS[typed]).exit_code == 0


@pytest.mark.parametrize("typed", ANSWERS)
def test_what_we_do_not_do_gets_a_straight_answer(typed):
    assert ANSWERS[typed] in refusal(typed) and "Did you mean" not in refusal(typed)


@pytest.mark.parametrize("guess", GUESSES)
def test_a_guess_runs_or_leads_to_its_answer(guess):
    result = invoke(guess)
    offered = re.findall("`spcfactors (.*?)`", result.stderr) if result.exit_code else [result.stdout]
    assert any(GUESSES[guess] in command for command in offered), result.stderr
    if "Did you mean" in result.stderr:
        assert set(re.findall(r"(?<![\w.-])[\d.]+%?", guess)) <= set(re.split("[ ,]", offered[0]))
    elif result.exit_code:
        assert "The values are examples" in result.stderr and len(offered) <= 4


@pytest.mark.parametrize(
    "typed",
    [
        "oc --aql 1.5% --ltpd 1%",
        "factors --n 1",
        "factors --sigma 0.02",
        "factors 5",
        "factors -n 5 --size 6",
        "factors -d 3 4",
        "cpk 1.33",
    ],
)
def test_no_correction_guesses_or_fails(typed):
    assert "Did you mean" not in refusal(typed)


_STARTS = "factors factor oc p-chart c-chart cusum ewma tolerance tolerence grubbs cpk d2 xbarr imr t-table".split()
_FLAGS = "-n --n -N -c --c --size --pbar --ltpd --aql --lot-size --alpha --conf -o --out --digts -k --weight n".split()
_VALUES = "2 5 12 80 0.05 0.2 1.5% 10% 2:6 a.csv b.csv A2".split()


@settings(max_examples=400, deadline=None, derandomize=True)
@given(
    st.sampled_from(_STARTS),
    st.lists(
        st.tuples(st.sampled_from(_FLAGS), st.lists(st.sampled_from(_VALUES), min_size=1, max_size=2)), max_size=2
    ),
)
def test_any_correction_runs_and_keeps_every_number_and_file(tmp_path_factory, start, options):
    typed = [start, *(word for flag, values in options for word in (flag, *values))]
    if line := corrected(typed):
        kept = [part for word in line for part in word.split(",")]
        assert [word for word in kept if word in _VALUES] == [word for word in typed if word in _VALUES]
        assert all(word in line for word in typed if word.endswith(".csv"))
        if not {"-o", "--output"} & set(line):
            assert invoke(shlex.join(line)).exit_code == 0, line


@pytest.mark.parametrize("topic", [topic for topic in TOPICS if topic.command != "audit ."], ids=lambda t: t.command)
def test_each_topic_has_a_command_that_runs(topic):
    assert output(topic.command)


def test_h_with_a_number_is_the_cusums_interval():
    assert output("cusum -k 0.5 -h 4") == output("cusum -k 0.5 -h4") == output("cusum -k 0.5 -H 4")
    assert output("cusum -k 0.5 -h").startswith("Usage:") and "-h" in refusal("ewma -h 4")


def test_check_takes_the_files_that_a_wildcard_gives(tmp_path):
    paths = [tmp_path / f"{n}.csv" for n in (3, 4, 5)]
    for path in paths:
        output("factors -c A2 -n", path.stem, "-o", path)
    assert "0 of 3 cells" in invoke("factors --check", *paths, "-d", 3).stderr


@pytest.mark.parametrize(
    ("short", "long"),
    [
        *((short, "factors -c d2 -n 7") for short in ("d2 7", "d2 n=7", "d2 -n 7")),
        ("xbar-r 2:10", "factors -c xbar-r -n 2:10"),
        ("A2,D4", "factors -c A2,D4"),
        ("a2 D4 3 4", "factors -c A2,D4 -n 3,4"),
        *((short, "factors -c imr") for short in ("imr", "i-mr", "XmR")),
    ],
)
def test_a_short_form_is_its_long_form(short, long):
    assert output(f"{short} -f markdown") == output(f"{long} -f markdown")


def test_the_set_for_a_chart_gives_its_formulas():
    assert output("imr") == "n,E2,d2,D3,D4\n2,2.659,1.128,0,3.267\n"
    assert "2.66" in output("imr -f text") and "2.66" not in output("imr -k 2 -f text")
    assert "X-double-bar +- A3 s-bar" in " ".join(output("xbar-s 5 -f text").split())


@pytest.mark.parametrize(
    ("command", "is_noted"), [("d4 5", True), ("d3 5", True), ("factors -c A2,d2,d3,d4", True), ("d2,d3 5", False)]
)
def test_a_small_d_is_pointed_out(command, is_noted):
    assert ("For the range chart's" in invoke(command).stderr) == is_noted


def test_a_word_that_means_nothing_gets_no_guess():
    assert "--help" in refusal("zzzzqq")


def test_a_correction_that_would_be_refused_is_not_offered():
    assert "Did you mean `spcfactors factors -n 3,4`?" in refusal("factors -n 3 4")
    assert "Did you mean" not in refusal("factors -n 3 1")
    assert "Did you mean" not in refusal("oc --aql 10% --ltpd 1%")


def test_a_shift_with_the_r_chart_is_pointed_to_that_charts_own_table():
    assert "oc --chart r --ratio" in refusal("oc --chart r --shift 1")


@pytest.mark.parametrize("command", ["cusum --shift 0", "oc -m 2 -n 2 --theta 0", "factors -n 5"])
@pytest.mark.parametrize("text", ["-h4", "-h", "-c2", "--check", "--check=a.csv"])
def test_the_value_of_an_option_is_never_respelt(command, text):
    assert json.loads(output(command, "--caption", text, "-d", "3", "-f", "json"))["caption"] == text


@pytest.mark.parametrize(
    "typed",
    [
        "factors --sigma 2 -n 2859",
        "oc -n 3951 --foo 2",
        "cpk -n 2859 --foo",
        "factors --foo 1 --caption double",
        "factors --foo --caption data.csv",
    ],
)
def test_a_stated_value_is_not_taken_for_something_that_we_do_not_do(typed):
    assert not re.search("not supported|not reproduced|does not chart", refusal(typed))


def test_neighbours_of_the_listed_answers():
    assert "ANSI Z1.4" in refusal("iso 2859") and "ANSI Z1.4" in refusal("2859") and "Z1.9" in refusal("ISO-3951")
    assert "--population FILE" in refusal("discrete-range bores.csv")
    assert "`spcfactors oc --accept 2 -n 50`" in refusal("oc -c2 -n 50")
    assert "'--standard'" in refusal("oc --standard iso2859")
