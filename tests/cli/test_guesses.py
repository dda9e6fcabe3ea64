"""What a newcomer types runs, or is answered with a command that does."""

import re

import pytest

from spcfactors.catalogue.topics import TOPICS
from tests.support import invoke, output, refusal

# Each guess, in the words of Minitab, qcc or a textbook, with what the command that it leads to must hold.
GUESSES = {
    "constants": "factors",
    "constants 5": "factors -n 5",
    "d2 7": "d2",
    "A2 n=5": "A2",
    "a2 5": "A2",
    "xbar-r 5": "A2,d2,D3,D4",
    "xbarr 5": "xbar-r -n 5",
    "Xbar-S 10": "A3,c4",
    "x-bar 4": "xbar-r -n 4",
    "xbar.one": "imr",
    "I-MR": "E2,d2",
    "individuals": "E2",
    "moving-range": "imr",
    "r-chart 5": "xbar-r -n 5",
    "s-chart 8": "xbar-s -n 8",
    "control-limits 5": "factors -n 5",
    "unbiasing-constants": "d2,d3,c4",
    "cpk 1.67": "--estimate 1.67",
    "capability 30": "cpk -n 30",
    "ppk": "cpk",
    "sigma-level": "ppm",
    "dpmo 3.4": "--ppm 3.4",
    "gage-rr": "gauge-k",
    "tolerance-interval 20": "tolerance -n 20",
    "k-factor 20": "tolerance -n 20",
    "sample-size": "--power",
    "t-table": "--statistic t",
    "ztable": "normal-cdf",
    "chi-square 10": "chi2 --df 10",
    "f-table": "--statistic f",
    "tukey": "--df",
    "outlier 12": "grubbs -n 12",
    "grubbs 10": "grubbs -n 10",
    "arl": "oc --shift",
    "western-electric": "runs-rules",
    "oc-curve": "oc ",
    "acceptance-sampling": "--aql",
    "cusum-chart": "cusum",
    "qtukey": "--df",
    "factors --n 8": "-n 8",
    "factors --size 8": "-n 8",
    "factors --subgroup-size 5": "-n 5",
    "factors --decimals 5": "--digits 5",
    "factors -n 3 4 9": "-n 3,4,9",
    "factors --sizes 2-10 --csv": "-n 2-10 -f csv",
    "factors --nsigmas 2": "--sigmas 2",
    "factors --chart xbar-r -n 5": "--columns xbar-r",
    "factors -c a2,D4 --out t.xlsx": "A2,D4 --output t.xlsx",
    "tolerance --n 20 --conf.level 0.95": "-n 20 --confidence 0.95",
}


def test_the_gauge_set_says_which_option_it_needs():
    assert "-m 1:15" in refusal("gauge") and output("gauge -m 1:15")


@pytest.mark.parametrize("guess", GUESSES)
def test_a_guess_runs_or_leads_to_a_command_that_does(guess, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = invoke(guess)
    if result.exit_code == 0:
        assert GUESSES[guess] in result.stdout
    else:
        meant = re.search("`spcfactors (.*?)`", result.stderr)[1]
        assert GUESSES[guess] in meant and invoke(meant).exit_code == 0


@pytest.mark.parametrize("topic", [topic for topic in TOPICS if topic.command != "audit"], ids=lambda t: t.command)
def test_each_topic_has_a_command_that_runs(topic):
    assert output(topic.command)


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
