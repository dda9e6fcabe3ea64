"""Gaps and stray numbers in a file: each is read or is named in a note."""

import random

import pytest

from spcfactors.messages import notes
from spcfactors.reading.population.observations import read_population
from spcfactors.reading.population.questions import Choices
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
        (
            "Part,Bore\nP1,1.5\nSubtotal,1.5\nP2,2.5\nMax,2.5\nn/a,\n",
            "2.0000",
            "excluded line 3 ('Subtotal'): it equals the sum",
        ),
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
@pytest.mark.parametrize(
    ("name", "says", "is_a_choice"),
    [
        ("data/dated-gap.csv", "Read 12 observations from 'Diameter', on lines 2 to 14: 9.9 to 12.9.", True),
        (
            "gauge-readings.csv",
            "Read 10 observations from 'Bore diameter (mm)', on lines 2 to 11: 9.99 to 10.05.",
            False,
        ),
    ],
)
def test_a_pipe_is_told_what_was_read_if_that_was_a_choice(name, says, is_a_choice, on_a_terminal):
    with notes.collecting(on_a_terminal) as said:
        read_population(read(str(DATA / "samples" / name), None, None, for_readings=True), Choices())
    assert (says in said) == (on_a_terminal or is_a_choice)
