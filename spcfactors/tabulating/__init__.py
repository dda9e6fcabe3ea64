"""From the plan of a table to its values, their correct digits, and a sheet of finished strings."""
