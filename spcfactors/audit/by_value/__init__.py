"""Recognise a table by its values, in any language: seeds, then lanes, then sizes, then evidence."""
