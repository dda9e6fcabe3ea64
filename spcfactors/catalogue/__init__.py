"""The registries. Each factor, parent, statistic, test and other named thing is one entry in one of them.

Start with `registry`. Nothing here imports NumPy, so --help can read it all.
"""
