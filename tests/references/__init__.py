"""Writes data/references/ by other methods than the product's, and with none of its code.

Run `python -m tests.references [MODULE ...]`. It needs the 80-bit long doubles of x86. Each module writes the file of
its name. A row gives a command, the row and column of its long table, the true value, and its trusted digits.
The `precise_*` modules give a few cells to many digits, and the others a hundred or more of each quantity.
"""
