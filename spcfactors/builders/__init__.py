"""The tables themselves. Each module takes a command's parameters, and returns a `Blueprint`.

Start with `power`, the smallest. `common` has the keys and the checks that they share.
"""
