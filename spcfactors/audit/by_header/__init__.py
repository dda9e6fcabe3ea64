"""Recognise a table by the words and numbers that head its rows and columns."""
