"""The ordered normal sample: its moments, the estimators made from it, and deviations from the mean.

Start with `order_stats`.
"""
