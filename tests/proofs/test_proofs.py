"""The prover proves our tables, and can fail."""

import re
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from flint import arb, ctx

from tests.proofs import cells, enclosures, shipped
from tests.proofs.__main__ import main
from tests.proofs.deciding import Verdict, decide
from tests.proofs.proving import prove
from tests.support import output

BURR = shipped.FOLDER / "printed" / "burr-population-2.csv"
KINDS = {
    "factors -n 7": [],
    "factors -n 3 -d 14 -c d3,D4": [],
    "factors -n 1000000 -c A2,c4,B3 -d 30": [],
    "range-cdf -n 2,300 -w 5.5 -d 25": [],
    "range-cdf -n 9 -w 0.01 --significant 3 --layout long": [],
    "percentiles -n 12 -p 1e-30,0.999 --mean -d 8": [],
    "percentiles --statistic t --df 1,2.5,inf -p 0.01,0.9": ["--table", "t"],
    "percentiles --statistic t --upper --df 7 -p 0.01,0.4,0.6": ["--table", "t"],
    "percentiles --statistic z -p 0.01": [],
    "normal-cdf -z -0.05,0.31": [],
    "normal-cdf -z 1.96 --function from-zero": ["--table", "normal-from-zero"],
    "oc -m 2:4 -n 5 --theta 1 -c beta0 -d 9": [],
    f"discrete-range --population {BURR.as_posix()} -n 3": ["--population", str(BURR)],
}


def status(tmp_path, text, *options):
    (tmp_path / "t.csv").write_text(text)
    return main([str(tmp_path / "t.csv"), *options])


@pytest.mark.parametrize(("name", "stem"), [(name, stem) for name, stems in shipped.FILES.items() for stem in stems])
def test_the_classic_table_and_a_seeded_slice_of_the_rest_are_proved(name, stem):
    most_cells = {"classic": None, "factors-20-decimals": 3, "factors-100": 8, "documents/factors": 8}.get(stem, 60)
    proved, failed = shipped.prove_file(name, stem, most_cells)
    assert failed == [] and proved >= 3


@pytest.mark.parametrize("command", KINDS)
def test_a_right_table_is_proved_and_each_changed_last_digit_is_wrong(command, tmp_path, capsys):
    assert status(tmp_path, output(command), *KINDS[command]) == 0
    name = re.search("the table `(.*?)`", capsys.readouterr().out)[1]
    pairs = product(cells.read(tmp_path / "t.csv"), (1, -1))
    changed = [cell._replace(text=_nudged(cell.text, step)) for cell, step in pairs]
    populations = {"burr": shipped.read_population(BURR)}
    assert {result for _, result in prove(name, changed, populations)} == {(Verdict.WRONG, "")}


def _nudged(text, step):
    exponent = Decimal(text).as_tuple().exponent
    return f"{Fraction(text) / Fraction(10) ** exponent + step}e{exponent}"


def test_a_wrong_cell_is_named(tmp_path, capsys):
    assert status(tmp_path, output("factors -n 5").replace("2.114", "2.115")) == 1
    assert ":2: D4 at n=5 is 2.115: wrong" in capsys.readouterr().out


def test_a_bare_zero_is_not_taken_for_a_small_limit(tmp_path):
    assert status(tmp_path, "n,D3\n6,0\n") == 0
    assert status(tmp_path, "n,D3\n7,0\n") == 1


@pytest.mark.parametrize("digits", [0, 1, 2])
def test_a_small_limit_that_rounds_to_zero_is_proved(digits, tmp_path):
    assert status(tmp_path, output(f"factors -n 5:8 -d {digits}")) == 0


def test_an_exact_tie_rounds_away_from_zero(tmp_path):
    assert status(tmp_path, "n,A\n1600,0.08\n") == 0
    assert status(tmp_path, "n,A\n1600,0.07\n") == 1
    assert decide(Decimal("-0.3"), lambda x: Fraction(-1, 4) - x) is Verdict.PROVED
    assert decide(Decimal("-0.2"), lambda x: Fraction(-1, 4) - x) is Verdict.WRONG


def test_precision_rises_until_a_near_tie_is_decided_and_a_ball_never_settles_a_true_one():
    def near(offset):
        return lambda x: arb(3) / 20 + offset - enclosures.ball(x)

    assert decide(Decimal("0.1"), near(-(arb(2) ** -300))) is Verdict.PROVED
    assert decide(Decimal("0.1"), near(arb(2) ** -300)) is Verdict.WRONG
    assert decide(Decimal("0.1"), near(0)) is Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (lambda: output("factors -n 7:9 -k 2"), "probably another table"),
        (lambda: output("percentiles -n 5 --statistic sd"), "probably another table"),
        (lambda: output("percentiles --df 5 --statistic chi2"), "probably another table"),
        (lambda: output("range-cdf -n 3 -w 0:30 --parent logistic"), "probably another table"),
        (lambda: output("range-cdf -n 5 -w 1 --df 10"), "not that of any table"),
        (lambda: output("factors -n 5 -c d2,E2"), "E2 at n=5 is 1.290: undecided"),
        (lambda: "n,d2\n1,0.000\n", "n is '1'"),
        (lambda: "n,d2\n5,nan\n", "not a decimal number"),
        (lambda: "n,d2\n5\n", "line 2 has 1 cells"),
        (lambda: "", "no values"),
    ],
)
def test_what_it_does_not_know_has_status_2(text, says, tmp_path, capsys):
    assert status(tmp_path, text()) == 2
    assert says in capsys.readouterr().out


@pytest.mark.parametrize("cut_off", [1, 2, 3, 4])
def test_a_short_cut_off_widens_the_enclosure_and_keeps_the_true_value(cut_off, monkeypatch):
    monkeypatch.setattr(ctx, "prec", 56)
    pi = arb.pi()
    closed_forms = [
        (enclosures.range_cdf, (2, Fraction(3)), (arb(3) / 2).erf()),
        (enclosures.range_mean, (2,), 2 / pi.sqrt()),
        (enclosures.range_mean, (3,), 3 / pi.sqrt()),
        (enclosures.range_mean_square, (2,), arb(2)),
        (enclosures.range_mean_square, (3,), 2 + 3 * arb(3).sqrt() / pi),
    ]
    for enclosure, arguments, true in closed_forms:
        short, usual = enclosure(*arguments, cut_off), enclosure(*arguments)
        assert short.contains(true) and usual.overlaps(true) and short.rad() > 100 * usual.rad()


def test_the_discrete_range_matches_enumeration():
    weights = {Fraction(0): Fraction(1), Fraction(1, 2): Fraction(2), Fraction(3): Fraction(1)}
    ranges = [max(sample) - min(sample) for sample in product([0, 0.5, 0.5, 3], repeat=3)]
    for r in map(Fraction, (0, 0.5, 1, 2.5, 3)):
        assert enclosures.discrete_range_cdf(weights, 3, r, False) == Fraction(sum(x <= r for x in ranges), 64)
        assert enclosures.discrete_range_cdf(weights, 3, r, True) == Fraction(sum(x < r for x in ranges), 64)


def test_our_errata_for_kings_beta0_are_exactly_the_cells_that_are_proved_wrong():
    printed = [cell for cell in cells.read(shipped.FOLDER / "printed" / "king-exact.csv") if cell.name == "beta0"]
    verdicts = {cell.line: verdict for cell, (verdict, _) in prove("king", printed, {})}
    errata = (shipped.FOLDER / "errata.md").read_text(encoding="utf-8").split('id="king-exact"')[1].split("<a ")[0]
    listed = set(map(int, re.findall(r"^\| +(\d+) \|.* beta0 ", errata, re.MULTILINE)))
    assert len(listed) > 15
    assert verdicts == {line: Verdict.WRONG if line in listed else Verdict.PROVED for line in verdicts}


def test_the_prover_imports_nothing_of_the_product():
    sources = [path.read_text() for path in Path(__file__).parent.glob("*.py") if path.name != "test_proofs.py"]
    imported = {name for text in sources for name in re.findall(r"^\s*(?:from|import) ([\w.]+)", text, re.MULTILINE)}
    assert "flint" in imported
    assert not [name for name in imported if re.match(r"spcfactors|numpy|scipy|tests(?!\.proofs)", name)]
