"""A discrete population from the tables of a file.

Start with `observations`, which takes three steps.

1. Select the cells: `tables` chooses a table, `layout` and `header` find its rows, and `columns` the columns to read.
2. Exclude the rows that are not observations, for one of the four reasons in `exclusions`.
3. Convert the rest to numbers, in `converting`.

`selection` joins the first two, and `exact` replaces them when --cells is given. Where a file can be read in two ways,
a step raises a `Question`. `account` and `cautions` write the notes.
"""
