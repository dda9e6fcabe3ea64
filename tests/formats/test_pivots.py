"""Every table command through random pivots and formats: the values stay, and --check reads them back."""

import random
import re
import shlex
from collections import Counter

import pytest

from spcfactors.commands.request import Request
from tests.support import invoke, output, parse, refusal, rows

PRINTED = "tables/printed/burr-population"
COMMANDS = [
    "factors -n 2:4",
    "factors -n 2,5 -m 1,3 -c d2,gauge",
    "factors -n 3,4 -c chi-fit",
    "range-cdf -n 2,5 -w 1,2.5,4",
    "range-cdf -n 2,5 -w 1,2.5 --df 5,inf",
    "range-cdf -n 20,60 --largest-error",
    "percentiles -n 3,6 -p 0.1,0.9 --mean",
    "percentiles --statistic t --df 3,inf -p 0.9,0.99",
    "percentiles --statistic z --parent normal,cosine -p 0.6,0.9",
    "oc -m 3,6 -n 2,5 --theta 0.5,1",
    "oc -m 5,10 -n 4,6 --theta 0.5,1 --bounds",
    "oc --shift 0.5,1 -n 2,5",
    "oc --chart p -n 50,200 --rate 0.02,0.1 --ratio 1,2",
    "oc -n 20,50 --accept 0,1 --rate 0.01,0.04",
    "oc --aql 1%,2% --rql 8%,10%",
    "discrete-range --dist uniform:1,4 -n 2,3",
    "discrete-range --dist poisson:3 -n 2,3 --summary",
    f"discrete-range --population {PRINTED}-1.csv --compare {PRINTED}-2.csv -n 2,5",
    "estimators -n 11,12 --estimator mean-deviation,dixon,trimmed:2",
    "order-stats -n 3,4",
    "normal-cdf -z 0.5,0.51,1.2",
    "tolerance -n 5,10 --coverage 0.9,0.99 --confidence 0.8,0.95",
    "intervals --of sigma -n 5,10 --confidence 0.9,0.95",
    "critical-values --test cochran -m 3,4 -n 5,6 --alpha 0.05,0.01",
    "power -n 5,8 --shift 0.5,1",
    "runs-rules --rules none,2of3+8run --shift 0,1",
    "cusum -k 0.5,1 -H 4,5 --shift 0,1",
    "ewma --lambda 0.1,0.5 --arl0 370,500 --shift 0.5,1",
]
SUFFIXES = ["csv", "tsv", "md", "tex", "json", "html", "xlsx"]


def random_pivot(command, chance):
    blueprint = Request.of(*shlex.split(command)).blueprints()[0]
    keys, names = [axis.name for axis in blueprint.axes], [field.name for field in blueprint.fields]
    columns = ""
    if "-c " not in command and chance.random() < 0.5:
        columns = " -c " + ",".join(chance.sample(names, chance.randint(1, min(3, len(names)))))
    across = chance.sample(keys, chance.randint(0, len(keys)))
    arrangement = chance.choice([f" --across {','.join(across)}"] * 3 + [""]) if across else " --layout long"
    return command + columns, arrangement + chance.choice(["", " --transpose"]), keys


def faults_of(command, seed, folder):
    chance = random.Random(f"{command} {seed}")
    chosen, arrangement, keys = random_pivot(command, chance)
    values = {cell for row in rows(chosen) for name, cell in row.items() if name not in keys and cell}
    cells = Counter(cell for row in parse(output(chosen + arrangement)) for cell in row.values())
    if not values <= cells.keys():
        yield f"{chosen}{arrangement}: values are missing"
    counts = set()
    for suffix in ["csv", *chance.sample(SUFFIXES[1:], 2)]:
        tiers = " --no-tiers" * (suffix in ("tex", "html", "xlsx") and chance.random() < 0.3)
        path = folder / f"table.{suffix}"
        output(chosen + arrangement + tiers, "-o", path)
        result = invoke(chosen, "--check", path)
        counts.add(result.stderr.partition(" cells")[0].rpartition(" ")[2])
        if result.exit_code or "Skipped" in result.stderr:
            yield f"{chosen}{arrangement}{tiers} as {suffix}: {result.stderr}"
    if len(counts) > 1 and "--mean" not in command and "gauge" not in command:
        yield f"{chosen}{arrangement}: the formats have {counts} cells"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_pivot_has_the_values_and_passes_check(command, tmp_path):
    assert [fault for seed in range(5) for fault in faults_of(command, seed, tmp_path)] == []


def test_each_cell_stands_at_its_keys():
    command = "oc -m 3,6 -n 2,5 --theta 0.5,1"
    wide = {row["theta"]: row for row in parse(output(command, "--across", "m,n"))}
    turned = {
        (row["m"], row["n"], row["column"]): row for row in parse(output(command, "--across", "m,n", "--transpose"))
    }
    for row in rows(command):
        for name in ("beta0", "beta"):
            assert wide[row["theta"]][f"{name} m={row['m']} n={row['n']}"] == row[name]
            assert turned[row["m"], row["n"], name][f"theta={row['theta']}"] == row[name]


def test_a_lone_column_is_known_by_its_values_and_a_wrong_cell_is_found(tmp_path):
    text = output("oc -m 3,6 -n 2,5 --theta 0.5,1 -c beta --across m,n")
    assert text.startswith("theta,m=3 n=2,m=3 n=5,m=6 n=2,m=6 n=5\n")
    (path := tmp_path / "beta.csv").write_text(text.replace(text.split(",")[-1], "0.1234\n"))
    result = invoke("oc --check", path)
    assert result.exit_code == 1 and "those of beta." in result.stderr and "1 of 8 cells" in result.stderr


def test_decimals_by_column():
    assert rows("factors -n 5 -c d2,d3,c4 -d 2 -d c4=6") == [{"n": "5", "d2": "2.33", "d3": "0.86", "c4": "0.939986"}]


def test_a_range_that_only_another_population_gives_has_probability_0(tmp_path):
    (path := tmp_path / "wide.csv").write_text("value,count\n0,1\n3,1\n")
    table = parse(output("discrete-range --weights 1,1 -n 2 --exact -c pmf --layout long --compare", path))
    assert [list(row.values()) for row in table] == [
        [name, "2", r, p]
        for name, pmf in (("weights", ("1/2", "1/2", "0")), ("wide", ("1/2", "0", "1/2")))
        for r, p in zip("013", pmf, strict=True)
    ]
    assert "two populations" in refusal("discrete-range --population", path, "--compare", path)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--across k", "it has m, n, theta"),
        ("--across n,n", "named twice"),
        ("-c gamma", "it has beta0, beta"),
        ("-d gamma=2", "it has beta0, beta"),
        ("--heading gamma=G -f latex", "no key or value column"),
        ("--heading n:7=G -f latex", "no level"),
        ("--math --caption '$x' -f latex", "not closed"),
    ],
)
def test_an_unknown_name_is_refused_with_those_that_exist(options, words):
    assert words in refusal(f"oc -m 3 -n 2,5 {options}")


@pytest.mark.parametrize("name", ["latex", "markdown", "html", "text"])
def test_an_authors_words_are_literal_unless_math_is_given(name):
    command = f"factors -n 5 -c d2 --heading 'd2=$x_1$ costs' --note 'Own note' -f {name}"
    literal, set_as_math = (output(command + more).split("\n", 1)[1] for more in ("", " --math"))
    assert "$" in literal.replace("$n$", "") or name == "latex"
    assert "Own note" in literal and "Moments" not in literal and literal != set_as_math
    assert "Moments" not in output(f"factors -n 5 -c d2 --no-note -f {name}")
    assert "Factors for" not in re.sub("aria-label.*", "", output(f"factors -n 5 -c d2 --bare -f {name}"))
