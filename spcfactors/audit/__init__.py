"""Finding wrong constants in users' files, for `audit` and for --check.

A file is read, its tables are recognised (`by_value`, `by_header`), their cells are compared with the engine
(`judging`), and the findings are reported or mended (`reporting`, `mending`). Start with `auditing`, which does that
for one text; `session` does it for a tree of files, and `checking` for --check.

The words of this package:

- A literal is a number as a file spells it.
- A series is one known column, such as d2 by n. The index holds the first values of each.
- A size is the key that runs along a series, such as n or df, as a whole number.
- A stride is how many literals lie from one value of a column to the next: 1 in a list, and the width in a table.
- A seed is two or three literals, a stride apart, that match neighbouring values of a series.
- A lane is the literals a stride apart for as long as the punctuation between them repeats.
- A run is one list, row or column of the file: the part of a lane that is taken to be a series.
- Evidence is how unlikely it is that chance made a run, in powers of ten.
- A claim says that some cells are a certain quantity at certain keys, with so much evidence.
- A finding is a cell of a claim that is wrong. Its doubt, if it has one, is why --fix leaves it.
- A stretch is several wrong values in a row, which may follow another definition.
"""
