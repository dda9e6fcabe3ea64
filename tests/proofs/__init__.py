"""Proofs, in ball arithmetic, that the digits of a table are right. Nothing here imports spcfactors.

Read `enclosures` for the mathematics, `deciding` for what counts as a proof, and `tables` for what each cell means.
"""
