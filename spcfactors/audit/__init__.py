"""`audit`: find tables of constants in any text by their values, judge them as --check does, and mend them."""
