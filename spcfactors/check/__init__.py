"""--check: find the cells of a user's table, and judge each against the true value."""
