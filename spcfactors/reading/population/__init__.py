"""A discrete population from the tables of a file.

Each line and each column first gets a role, and only then are the numbers taken. A role needs two witnesses, of
which a word is at most one. Where they disagree, or two readings of the file are plausible, `questions` asks.

Start with `readings`, which takes the steps in order: `tables`, `units`, `layout`, `columns`, `rows` and `tally`.
`words` and `patterns` are the witnesses. `account` and `cautions` write the notes.
"""
