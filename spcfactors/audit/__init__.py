"""Finding wrong constants in users' files, for `audit` and for --check.

A file is read, its tables are recognised (`by_value`, `by_header`), their cells are compared with the engine
(`judging`), and the findings are reported or fixed (`reporting`, `fixing`). Start with `auditing`, which does that
for one text; `session` does it for a tree of files, and `checking` for --check.

`by_value` defines its own words, with an example. Those of the whole package are:

- A claim says that some cells are a certain quantity at certain keys, with so much evidence.
- A finding is a cell of a claim that is wrong. Its doubt, if it has one, is why --fix leaves it.
- A stretch is several wrong values in a row, which may follow another definition.
"""
