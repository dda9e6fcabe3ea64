"""The Python API. Users reach it only through the names in `spcfactors.__all__`.

Start with `tables`, which has `table` and `Table`. `keywords` turns a call into a command's words, `grids` rounds the
floats of an `arange`, and `functions` has the unrounded functions such as `d2`.
"""
