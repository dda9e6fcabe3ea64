"""Gaps and stray numbers in a file: each is read or is named in a note."""

import random

import pytest

from spcfactors.messages import notes
from spcfactors.reading.population import weighted_values
from spcfactors.reading.source import read
from tests.reading import gap_sweep
from tests.support import DATA, invoke, parse


def sample(name, layouts, count):
    return random.Random(name).sample(list(gap_sweep.cases({name: layouts[name]})), count)


@pytest.mark.parametrize("name", gap_sweep.POPULATIONS)
def test_a_gap_costs_a_population_only_its_own_reading(name, tmp_path):
    cases = sample(name, gap_sweep.POPULATIONS, 150)
    assert [(case, fault) for case in cases if (fault := gap_sweep.population_fault(case, tmp_path))] == []


@pytest.mark.parametrize("name", gap_sweep.CHECKED)
def test_a_gap_costs_a_check_only_its_own_cell(name, tmp_path):
    cases = sample(name, gap_sweep.CHECKED, 150)
    assert [(case, fault) for case in cases if (fault := gap_sweep.check_fault(case, tmp_path))] == []


@pytest.mark.parametrize(
    ("text", "mean", "says"),
    [
        ("Reading\n1.5\nbad\n2.5\n", "2.0000", "left out line 3"),
        ("value,count\n1,5\n2\n3,5\n", "2.0000", "'2' at line 3"),
        ("value,count\n1,5\n,7\n3,5\n", "2.0000", "'7' at line 3"),
        ("Bore\n1.5\n# 9.5\n2.5\n", "2.0000", "line 3"),
        ("Part,Bore\nP1,1.5\nSubtotal,1.5\nP2,2.5\nMax,2.5\nn/a,\n", "2.0000", "lines 3, 5"),
        ("Bore,Remark\n1.5,fine\n2.5,7\n2,ok\n2,ok\n", "2.0000", "columns of numbers: 'Remark'"),
        ("| Bore |\n| 1.5 |\n9.5\n| 2.5 |\n", "2.0000", "line 3"),
        ("Lot 7 was measured twice.\n\n| Bore |\n|---|\n| 1.5 |\n| 2.5 |\n", "2.0000", "line 1"),
        ('{"usl": 9,\n"bore": [1.5, 2.5]}', "2.0000", "line 1"),
        ("x 1 2 3 4\nf 1 - 1 2\n", "3.0000", "'2, -' at line 1"),
        ("1.5,,2.5,1.5,2.5\n", "2.0000", "1 empty cell"),
        ("Bore\n10,01\nn/a\n\n10,03\nnot taken, sorry\n", "10.0200", "line 3"),
        ("2024,Year\nBore,Part\n1.5,P1\n2.5,P2\n", "2.0000", "line 1"),
        ("Report,Line A\nUSL,2.6\nName,Bore\nAnn,1.5\nBob,2.5\n", "2.0000", "line 2"),
    ],
)
def test_what_is_not_read_is_named(text, mean, says):
    result = invoke("discrete-range --summary --population -", stdin=text)
    assert parse(result.stdout)[0]["population_mean"] == mean and says in result.stderr


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_a_terminal_is_told_what_was_read(on_a_terminal):
    with notes.collecting(on_a_terminal) as said:
        weighted_values(read(str(DATA / "samples" / "data" / "dated-gap.csv"), None, None, for_readings=True))
    assert ("Read 12 readings from 'Diameter'." in said) == on_a_terminal
