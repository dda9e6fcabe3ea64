"""The one reader of users' files.

Start with `source`, which turns bytes into tables of cells with one module for each kind of file. `numbers` reads a
cell, `population` a table of observations, and `literals` the numbers of any text, for the audit.
"""
