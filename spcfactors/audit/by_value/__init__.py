"""Recognising a table by its values, in any language.

Start with `recognising`. `screening` passes over most text, `seeding` and `lower_limits` find seeds, `following` grows
each into a run along its lane, with sizes from `sizing` or `counting`, and `evidence` weighs it. `siblings` finds a
table's weaker columns, and `claiming` turns runs into claims. The package `audit` defines these words.
"""
