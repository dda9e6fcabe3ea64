"""From the blueprint of a table to its values, their correct digits, and a sheet of finished strings.

Start with `blueprint`. `shortcut` interpolates long tables, `settling` and `rounding` find the digits, and `sheet`
lays them out.
"""
