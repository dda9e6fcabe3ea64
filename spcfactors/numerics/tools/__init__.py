"""Arithmetic with errors at both precisions, quadrature, roots and interpolation: nothing statistical.

Start with `number`.
"""
