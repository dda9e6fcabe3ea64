"""Recognising a table by the words and numbers that head its rows and columns.

Start with `matching`. `names` says what one header cell means, `header` and `resolving` what a whole header means, and
`rows` and `cells` read what stands under it. `claiming` applies all that to `audit`.
"""
