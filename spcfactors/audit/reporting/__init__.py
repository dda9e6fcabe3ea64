"""Findings as lines and as tables: `of_audit` for the command `audit`, and `of_check` for --check."""
