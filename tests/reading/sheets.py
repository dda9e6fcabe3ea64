"""Inspection sheets put together at random, each with its true readings.

`python -m tests.reading.sheets [COUNT]` reads that many, and counts those that are right, asked about and wrong.
"""

import random
import re
import shlex
import statistics
import sys
import tempfile
from collections import Counter
from decimal import Decimal
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.reading.population.observations import read_population
from spcfactors.reading.population.questions import Choices
from spcfactors.reading.source import read
from tests.reading.kinds import KINDS


class Language(NamedTuple):
    part: str
    subgroup: str
    measured: str
    # The labels of the mean, sd, range, sum, least, greatest and count; and of the nominal and the two limits.
    summaries: str
    limits: str


# The reader knows no word of the last three.
LANGUAGES = [
    Language("Part", "Subgroup", "Diameter,Moisture %,Pull N,Temp °F,Part length,Cycle time,Weight,Sample weight (g)",
             "Avg,Std Dev,Range,Total,Min,Max,Count", "Nominal,USL,LSL"),
    Language("Sample", "Lot", "Thickness,Run out,Bar width,Reading,Value,Hardness",
             "X-bar,s,R,Sum,Lowest,Highest,n", "Target,Upper Tol,Lower Tol"),
    Language("Teil", "Gruppe", "Dicke,Länge,Feuchte %", "Mittelwert,Streuung,Spannweite,Summe,Min.,Max.,Anzahl",
             "Sollwert,OSG,USG"),
    Language("Pieza", "Turno", "Espesor,Peso,Humedad %", "Promedio,Desv.,Rango,Suma,Mínimo,Máximo,Cuenta",
             "Objetivo,LSE,LIE"),
    Language("Minta", "Csoport", "Átmérő,Tömeg", "Átlag,Szórás,Terjedelem,Összeg,Legkisebb,Legnagyobb,Darab",
             "Névleges,Felső határ,Alsó határ"),
    Language("Δείγμα", "Ομάδα", "Μήκος,Βάρος", "Μέσος,Απόκλιση,Εύρος,Σύνολο,Ελάχιστο,Μέγιστο,Πλήθος",
             "Στόχος,Άνω όριο,Κάτω όριο"),
    Language("Osa", "Ryhmä", "Pituus,Paino", "Keskiarvo,Hajonta,Vaihteluväli,Yhteensä,Pienin,Suurin,Määrä",
             "Tavoite,Yläraja,Alaraja"),
]  # fmt: skip
_STATISTICS = (statistics.mean, statistics.stdev, lambda x: max(x) - min(x), sum, min, max, len)
_NAMES = "Ann Bob Cy Di Ed Flo Gus Hal Ivy Jo Kit Lou Mo Ned Oz Pat Quin Roy Sue Tom".split()
_LABELS = {
    "index": lambda k: str(k + 1),
    "serial": lambda k: str(4711 + k),
    "code": lambda k: f"P{k + 1:02}",
    "date": lambda k: f"2026-{k // 28 + 1:02}-{k % 28 + 1:02}",
    "dotted date": lambda k: f"{k % 28 + 1:02}.{k // 28 + 1:02}.2026",
    "name": lambda k: _NAMES[k % 20] + "ie" * (k // 20),
}
PROCESSES = [("10", 0.02, 2), ("74", 0.01, 3), ("500", 4, 0), ("0", 0.03, 2), ("12", 1.5, 1), ("58", 2, 0)]
WORDS = {
    "Machine": ["Haas", "DMU 50", "Mazak", "VF-2", "#3", "Line 4"],
    "Operator": ["Ann", "Bob", "Max", "Dee", "Min Li", "J. Ng"],
    "Supplier": ["3M", "Tesa", "Acme Ltd", "7-Star"],
    "Shift": ["Day", "Night", "3rd", "N", "S"],
    "Lot": ["L100", "L101", "Trial", "L102b"],
    "Side": ["L", "R"],
    "Remark": ["", "", "", "ok", "burr on edge", "retest", "see lot 7"],
}


def with_words(rows, draw):
    """A table with one more column, whose words come in blocks, at random, or differ only in the first or last row."""
    name = draw.choice([name for name in WORDS if name not in rows[0]])
    chosen, count = draw.sample(WORDS[name], draw.randint(2, len(WORDS[name]))), len(rows) - 1
    cells = draw.choice(
        [
            [chosen[k * len(chosen) // count] for k in range(count)],
            draw.choices(chosen, k=count),
            [*draw.choices(chosen[1:], k=count - 1), chosen[0]],
            [chosen[0], *draw.choices(chosen[1:], k=count - 1)],
        ]
    )
    place = draw.randint(0, len(rows[0]))
    return [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, [name, *cells], strict=True)]


class Sheet(NamedTuple):
    shape: str
    kind: str
    rows: list[list[str]]
    # Each population that would be a right reading of it. There is none where only a question is right.
    right: list[Counter]


class _Maker:
    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.language = draw.choice(LANGUAGES)
        self.name = draw.choice(self.language.measured.split(","))
        self.centre, self.sd, self.decimals = draw.choice(PROCESSES)
        self.count = draw.choice((4, 5, 8, 12, 20, 25, 40))

    def readings(self, count, times=1):
        found = [self.draw.gauss(times * float(self.centre) + times - 1, self.sd) for _ in range(count)]
        return [f"{round(x, self.decimals) + 0:.{self.decimals}f}" for x in found]

    def summaries(self, columns, with_mean=True):
        """A label and a figure for each column, for a few statistics."""
        labels, more = self.language.summaries.split(","), self.draw.choice((0, 1, 1, 2))
        chosen = self.draw.choice(([0], [3], [0, 1], [0, 2], [0, 1, 2], [3, 0], [4, 5, 0], [6, 0, 1, 4, 5, 2]))
        for k in chosen if with_mean else [2]:
            values = [_STATISTICS[k](list(map(Decimal, column))) for column in columns]
            yield [labels[k], *(f"{v:.{self.decimals + more}f}" if k < 2 else str(v) for v in values)]

    def limits(self):
        centre = 0 if "Tol" in self.language.limits else float(self.centre)
        values = (float(self.centre), centre + 5 * self.sd, centre - 5 * self.sd)
        rows = [[a, f"{b:.{self.decimals}f}"] for a, b in zip(self.language.limits.split(","), values, strict=True)]
        return rows[self.draw.choice((0, 0, 1)) :]

    def one_column(self):
        draw, readings = self.draw, self.readings(self.count)
        label = draw.choice(list(_LABELS))
        unit = draw.choice(["", "", "", "", "mm", " mm", "µm", '"', " °C", " in", "kg"])
        rows = [[_LABELS[label](k), x + unit] for k, x in enumerate(readings)]
        # Among names, only its word or its number can tell a row that is no reading.
        has_marks = label != "name" or self.language in LANGUAGES[:1]
        above = self.limits() if has_marks and draw.random() < 0.2 else []
        below = list(self.summaries([readings])) if has_marks and draw.random() < 0.5 else []
        if draw.random() < 0.15:
            above, below = below, above
        header = [self.language.part, self.name]
        extras = {
            "Operator": lambda k: "ABC"[k % 3],
            self.language.subgroup: lambda k: str(k // 2 + 1),
            "Cavity": lambda k: str(draw.randint(1, 4)),
            "Comment": lambda k: draw.choice(["", "", "ok", "burr"]),
            "USL": lambda k: f"{float(self.centre) + 5 * self.sd:.{self.decimals}f}",
        }
        for name in draw.sample(list(extras), draw.choice((0, 0, 1, 2))):
            place = draw.randint(1, len(header))
            header.insert(place, name)
            for k, row in enumerate(rows):
                row.insert(place, extras[name](k))
            for row in (*above, *below):
                row.insert(place, "")
        titles = draw.choice([[], [], [["Inspection report"]], [["Line 4"], ["Gauge", "G-17"]]])
        return [*titles, header, *above, *rows, *below], [readings]

    def labelled(self):
        """Plain readings beside words that mean nothing to the reader."""
        readings = self.readings(self.count)
        rows = with_words([[self.name], *([x] for x in readings)], self.draw)
        if self.draw.random() < 0.5:
            label = _LABELS[self.draw.choice(list(_LABELS))]
            rows = [[label(k - 1) if k else self.language.part, *row] for k, row in enumerate(rows)]
        return rows, [readings]

    def subgroups(self):
        size, stem = self.draw.randint(2, 6), self.draw.choice(["x", "Obs ", "M", "Mérés "])
        groups = [self.readings(size) for _ in range(self.count)]
        rows = [[self.language.subgroup, *(f"{stem}{k + 1}" for k in range(size))]]
        rows += [[str(k + 1), *group] for k, group in enumerate(groups)]
        if self.draw.random() < 0.5:
            for label, *figures in self.summaries(groups):
                for row, cell in zip(rows, [label, *figures], strict=True):
                    row.append(cell)
        elif self.draw.random() < 0.5:
            rows += self.summaries(list(zip(*groups, strict=True)))
        return rows, [[x for group in groups for x in group]]

    def chart_form(self):
        groups = [self.readings(size) for size in [self.draw.randint(3, 5)] * self.count]
        rows = [[self.language.subgroup, *map(str, range(1, self.count + 1))]]
        rows += [[f"X{k + 1}", *row] for k, row in enumerate(zip(*groups, strict=True))]
        return [*rows, *self.summaries(groups)], [[x for group in groups for x in group]]

    def tally(self):
        readings = self.readings(60)
        counts = sorted(Counter(readings).items(), key=lambda item: float(item[0]))
        header = self.draw.choice([[self.name, word] for word in ("Count", "Frequency", "Qty", "n", "Darab")] + [[]])
        total = [[self.language.summaries.split(",")[3], "60"]] if header and self.draw.random() < 0.5 else []
        return [*([header] if header else []), *([x, str(count)] for x, count in counts), *total], [readings]

    def defects(self):
        counts = [str(sum(self.draw.random() < 0.1 for _ in range(25))) for _ in range(self.count)]
        header = [self.language.part, self.draw.choice(["Number of defects", "Qty", "Defects", "Hibák"])]
        return [header, *([str(k + 1), x] for k, x in enumerate(counts))], [counts]

    def two_tables(self):
        parts = self.readings(self.count), self.readings(self.count, self.draw.choice((1, 3)))
        header, gap = [self.language.part, "Value"], self.draw.choice([[], [[""]]])
        first, second = ([[f"P{k + 1}", x] for k, x in enumerate(part)] for part in parts)
        return [["Bore"], header, *first, *gap, ["Length"], header, *second], parts

    def two_quantities(self):
        other = self.draw.choice(["Temp °F", "Qty", "Load N", "Humidity %", "Weight"])
        header = self.draw.choice([[self.name, other], ["Data1", "Data2"]])
        columns = self.readings(self.count + 2), [str(self.draw.randint(160, 290)) for _ in range(self.count + 2)]
        return [header, *map(list, zip(*columns, strict=True))], columns[:1]


_SHAPES = ["one_column"] * 6 + ["labelled"] * 3
_SHAPES += ["subgroups", "chart_form", "tally", "defects", "two_tables", "two_quantities"]


def sheet(seed):
    maker = _Maker(seed)
    shape = maker.draw.choice(_SHAPES)
    rows, right = getattr(maker, shape)()
    kinds = ["a.csv", "a.csv", "semicolons.csv", "a.tsv", "a.xlsx", "a.html"]
    return Sheet(shape, maker.draw.choice(kinds), rows, [Counter(map(Decimal, part)) for part in right])


def population(path, options=()):
    given = Request.of("discrete-range", "--population", str(path), *options).ctx.params
    choices = Choices(given["column"], given["weight_column"], given["lines"] or (), given["cells"] or ())
    found = Counter()
    for value, weight in read_population(
        read(str(path), None, None, for_readings=True, lines=choices.wanted_lines), choices
    ).pairs:
        found[value] += weight
    return found


def _is_answered(path, right, question):
    """Whether each option that a question offers reads as many values as it says, and one gives a right population."""
    found = []
    for options, count, kind in re.findall(r"`(.+?)` reads ([\d,]+) (observation|value)", question):
        found.append(population(path, shlex.split(options)))
        assert kind == "value" or found[-1].total() == int(count.replace(",", "")), question
    return any(population in right for population in found)


def outcome(seed):
    """The sheet's shape, and one of right, asked, wrong and unanswerable."""
    made = sheet(seed)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, made.kind)).write_bytes(KINDS[made.kind]([], made.rows))
        try:
            return made.shape, "right" if population(path) in made.right else "wrong"
        except InputError as error:
            return made.shape, "asked" if _is_answered(path, made.right, str(error)) else "unanswerable"


if __name__ == "__main__":
    seeds = range(10**6, 10**6 + int(sys.argv[1] if sys.argv[1:] else 20_000))
    with Pool() as pool:
        found = pool.map(outcome, seeds, 100)
    print(*(f"{count:7,} {shape}: {result}" for (shape, result), count in sorted(Counter(found).items())), sep="\n")
    faults = [seed for seed, (_, result) in zip(seeds, found, strict=True) if result not in ("right", "asked")]
    sys.exit(f"The seeds of the faults: {faults}" if faults else 0)
