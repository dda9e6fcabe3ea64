"""Each option, against each table: it changes the result, or it is refused, or a note says that it changes nothing."""

import re
import shlex

import pytest

from spcfactors import commands
from spcfactors.commands.declaring import SHARED_NAMES
from tests.support import invoke, refusal

# A small request for each table.
TABLES = """
factors -n 7
factors -n 7 -c c4
factors -n 7 -c E2
factors -n 3 -m 2
factors -n 3 -m 2 -c short-run
factors --list
range-cdf -n 7 -w 3
range-cdf -n 7 -w 3 --method cadwell1
range-cdf -n 7 --largest-error
percentiles -n 7 -p 0.9
percentiles -n 7 -p 0.9 --correction
percentiles -n 7 -p 0.9 --method cadwell1
percentiles -n 7 -p 0.9 --statistic sd
percentiles -n 7 -p 0.9 --statistic extreme-deviate
percentiles -p 0.9 --statistic z -d 8
percentiles -p 0.9 --statistic z --method shore1
percentiles -p 0.9 --statistic t --df 3
percentiles -p 0.9 --statistic f --df 3 --df1 2
oc -m 5 -n 3 --theta 0.5
oc -n 3 --shift 1
oc --shift 0.5 --power 0.9
oc --ratio 2 -n 7
oc --chart s -n 7
oc -m 20 -n 3 --shift 1
oc -m 20 -n 3 --arl0 100
oc --chart i -m 40 --shift 0
oc --chart i --shift 1
oc --chart i -m 20 --arl0 100
oc --chart p -n 50 --rate 0.2
oc --chart c --rate 12
oc -n 9 --accept 1 --rate 0.2
oc -n 9 --accept 1 --p-accept 0.5
oc --aql 0.05 --rql 0.2
intervals --of proportion -n 9 --failures 1
tolerance --method distribution-free --failures 1
tolerance --method distribution-free -n 70
normal-cdf --ppm 10
normal-cdf --cpk 1
factors -n 3 -c asymmetric
factors -n 3 -c usual-limits
percentiles -n 3 -p 0.9 --statistic mean
oc -n 3 --shift 1 --parent exponential
factors -n 3 -c gauge-k
discrete-range --dist uniform:1,6
discrete-range --dist uniform:1,6 --summary
discrete-range --weights 1,2,3
runs-rules --rules 2of3 --shift 1
runs-rules --rules 2of3 --arl0 100
cusum -H 3 --shift 0.1
cusum --arl0 100
ewma --lambda 0.3 --shift 0.5
ewma --lambda 0.3 --arl0 100
power -n 7 --shift 1
power --shift 0.5 --power 0.8
order-stats -n 3
order-stats -n 3 --covariance
estimators -n 7
estimators -n 7 --coefficients
tolerance -n 7
tolerance -n 7 --method wald-wolfowitz
tolerance --method distribution-free
intervals -n 7
intervals -n 7 --of mean
intervals -n 7 --of cv
intervals -n 7 --of cpk
intervals -n 3 -m 9
intervals -n 3 -m 9 --of cp
intervals --of cpk --at-least 1.1 --estimate 1.4
critical-values -n 20 --alpha 0.6
critical-values --test dixon -n 12
critical-values --test cochran -n 3 -m 9 --alpha 0.6
critical-values --test mandel-h -m 5
critical-values --test anom -m 4 --df 9
critical-values --test t2:phase1 -m 20 -n 3 --variables 2
normal-cdf -z 1
normal-cdf -z 1 --function ppm
normal-cdf -z 1 --method polya
normal-cdf --largest-error --method polya
""".strip().splitlines()
# Values that no table has as its default. An option with several has each tried.
VALUES = {
    "-n": "11", "-m": "13", "-w": "2.2", "-p": "0.7", "-z": "0.3", "-c": "A3", "-k": "2.5", "-H": "2.5",
    "--alpha": "0.3", "--parent": "logistic", "--quasi": "2", "--df": "6", "--df1": "6", "--theta": "0.7",
    "--shift": "0.7", "--power": "0.6", "--arl0": "55", "--confidence": "0.7", "--ratio": "1.7", "--rate": "0.3",
    "--weights": "5,1", "--values": "1,3,9", "--dist": "poisson:2", "--resolution": "2", "--column": "2",
    "--rules": "8run", "--head-start": "0.4", "--lambda": "0.4", "--coverage": "0.7", "--estimate": "1.7",
    "--at-least": "0.9", "--variables": "4", "--population": "missing.csv", "--lines": "2:3", "--weight-column": "2",
    "--estimator": "range", "--sides": "1 2", "--accept": "2", "--p-accept": "0.7", "--aql": "0.02",
    "--rql": "0.3", "--beta": "0.3", "--lot": "20", "--failures": "2", "--ppm": "7", "--cpk": "0.7",
    "--study-variation": "6", "--cells": "A:A", "--compare": "missing.csv",
}  # fmt: skip


def _values(option):
    if option.is_flag:
        return [[]]
    if choices := getattr(option.type, "choices", None):
        return [[choice] for choice in choices[:4]]
    return [[value] for value in VALUES[option.opts[0]].split()]


def _without(words, option):
    at = next((k for k, word in enumerate(words) if word in option.opts), None)
    return words if at is None else words[:at] + words[at + (1 if option.is_flag else 2) :]


@pytest.mark.parametrize("table", TABLES)
def test_an_option_changes_the_table_or_says_why_not(table):
    name, *words = shlex.split(table)
    usual = invoke(table)
    assert usual.exit_code == 0
    for option in (option for option in commands.load(name).params if option.name not in SHARED_NAMES):
        rest, unchanged = _without(words, option), []
        for value in _values(option):
            asked = [*rest, option.opts[0], *value]
            result = invoke(name, *asked)
            if (result.exit_code, result.stdout, result.stderr) == (0, usual.stdout, usual.stderr):
                unchanged.append(value)
            blamed = re.match(r"Error: (--?[\w-]+)[: ]", result.stderr)
            given = {flag for p in commands.load(name).params if set(p.opts) & set(asked) for flag in p.opts}
            assert not blamed or blamed[1] in given, f"{asked} blames an option that was not given: {result.stderr}"
        # One of several choices is the default, or the one that the request has.
        assert len(unchanged) <= (rest != words or len(_values(option)) > 1), f"{option.opts[0]} {unchanged} is ignored"


@pytest.mark.parametrize("more", ["--power 0.9", "--shift 1 --power 0.9", "-m 20 --alpha 0.01", "--theta 1"])
def test_the_individuals_chart_refuses_the_options_of_other_charts_by_name(more):
    assert refusal(f"oc --chart i {more}").startswith(f"Error: {more.split()[-2]} has no meaning")


def test_a_refusal_does_not_ask_to_add_an_option_that_was_given():
    assert "give --sides 1" in refusal("cusum --sides 2 --spread")
