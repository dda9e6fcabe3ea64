"""Every corner of each table's domain, and seeded points between, against the same engine on much finer grids.

This reaches the corners that no independent reference can. `python -m tests.corners [WORD]` runs all of it.
"""
