"""The engine: arrays in, and arrays out, each result with its error. It knows nothing of tables or options.

Start with `tools/number` and `tools/approx`. A module named `precise_*` is the high-precision path of its folder, in
Arb. A cell is one entry of the arrays. A tail is the upper one where `upper` is true, and a point is the value that has
a given tail.
"""
