"""Sweeps over the whole domain of each table, which reach what no independent reference can.

`boxes` has the domains. `comparing` takes their corners on finer grids, `differencing` takes every value of each whole
input, and `interpolating` checks each long table against its cells. `python -m tests.corners SWEEP [WORD...]` runs one
of them whole, or only on the commands that have these words.
"""
