"""Write the index from the engine. `make index` runs this, and `make check-index` holds the file current.

Each line is tab-separated, and starts with its kind:

- header: the subject, then each group of words of which a header must have one
- sizes: the subject, the key that runs along the following lines, and its sizes
- values: the column, the other keys as key=level, and the values
"""

import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

import numpy as np

from spcfactors.audit.by_header.names import squeezed
from spcfactors.audit.index import ANY_LEVELS, blueprints_of
from spcfactors.audit.thresholds import INDEX_FIGURES
from spcfactors.catalogue.auditables import AUDITABLES, Auditable
from spcfactors.inputs import lists
from spcfactors.inputs.decimals import show
from spcfactors.tabulating.blueprint import Blueprint, Quantity, Rows
from spcfactors.tabulating.rounding import Precision
from spcfactors.tabulating.settling import RoundingJob, settle


def _header_words(blueprint: Blueprint) -> list[str]:
    keys = [axis for axis in blueprint.axes if axis.name != blueprint.wide.across and len(axis.levels) != 1]
    groups = [[axis.name, *(alias.split()[-1] for alias in axis.aliases)] for axis in keys]
    fields = [value for value in blueprint.fields if len(value.name) > 1 or len(blueprint.fields) < 4]
    groups.append([name for value in fields for name in (value.name, *value.aliases)])
    words = [sorted({re.sub(r"\W", "", squeezed(word).lower()) for word in group}) for group in groups]
    if (blueprint.wide.across or blueprint.wide.folded) and len(blueprint.fields) == 1:
        words[-1].append(ANY_LEVELS)
    return [" ".join(group) for group in words]


def _value_lines(subject: Auditable, along: str) -> Iterator[list[str]]:
    blueprint, asked = blueprints_of(subject)[0], {**subject.levels, along: subject.along[along]}
    levels = {axis.name: lists.parse(asked[axis.name], axis.domain) for axis in blueprint.axes if axis.domain}
    sizes = sorted(levels.pop(along))
    settings = [dict(zip(levels, setting, strict=True)) for setting in product(*levels.values())]
    names = [axis.name for axis in blueprint.axes]
    keys = [tuple((setting | {along: size})[name] for name in names) for setting in settings for size in sizes]
    table = blueprint.table_of(Rows.listed(names, keys), blueprint.fields)
    yield ["sizes", subject.name, along, " ".join(map(show, sizes))]
    for value, column in zip(table.fields, table.columns, strict=True):
        assert isinstance(column, Quantity)
        job = RoundingJob(value, column, np.arange(len(keys)), Precision(INDEX_FIGURES, significant=True))
        (texts,) = settle(table.rows, [job]).texts
        for k, setting in enumerate(settings):
            fixed = " ".join(f"{name}={show(level)}" for name, level in setting.items())
            values = [format(Decimal(text), "f") for text in texts[k * len(sizes) : (k + 1) * len(sizes)]]
            yield ["values", value.name, fixed, " ".join(values)]


def lines(subject: Auditable) -> Iterator[str]:
    # A header of one word says too little.
    headers = dict.fromkeys(tuple(_header_words(blueprint)) for blueprint in blueprints_of(subject))
    for words in (words for words in headers if len(words) > 1):
        yield "\t".join(["header", subject.name, *words])
    for along in subject.along:
        yield from map("\t".join, _value_lines(subject, along))


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        sys.stdout.write("# Written by `make index`. spcfactors: ignore-file\n")
        sys.stdout.writelines(f"{line}\n" for subject in AUDITABLES for line in lines(subject))
