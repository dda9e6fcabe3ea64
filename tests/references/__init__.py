"""Writes data/independent/: a hundred or more cells of each quantity, across its domain and at its ends.

Run `python -m tests.references [MODULE]`. Nothing here imports the product. It needs the 80-bit long doubles of x86.
"""
