"""Writes data/independent-wide.csv: a hundred or more cells of each quantity, across its domain.

Run `python -m tests.references`. Nothing here imports the product. It needs the 80-bit long doubles of x86.
"""
