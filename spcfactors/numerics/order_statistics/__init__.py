"""The ordered normal sample: moments, estimators and deviations from the mean."""
