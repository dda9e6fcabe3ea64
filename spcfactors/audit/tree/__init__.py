"""Choosing the files that an audit reads.

Start with `selecting`. `listing` asks git, or does as git would with `patterns` and `repository`.
"""
