"""Run lengths of charts with memory. Start with `chain`, which solves a Markov chain; `runs_rules`, `cusum` and `ewma`
each make one.

`trends` and `moving_ranges` make chains too large to solve, which `stepping` steps forward.
"""
