"""Every threshold of the audit, each with its reason.

Evidence is counted in digits: 6 means that a file of this size would hold so good a match by chance about
once in a million times. `make audit-benchmark` measures what these settings let through, and what they miss.
"""

# --- Deciding -------------------------------------------------------------------------------------

# Smooth curves that happen to follow a column for ten values reach about 3 in the benchmark's noise.
TO_REPORT = 3.5
# A file is changed only on thirty times that evidence, and only if no rival reading comes within that same factor.
TO_FIX = 5.0

# --- Severity -------------------------------------------------------------------------------------

# Printed tables were worked from rounded inputs, which moves a last digit by up to this many units.
TYPO_UNITS = 2
# Less than this share of a value moves no chart's limit by anything that could be seen.
ERROR_SHARE = "0.001"
# Beyond this share, a value is not a typo or a rounding of the right one, but some other number.
GROSS_SHARE = 0.05
# Two typing errors may meet by chance. This many errors in a row, or two that are not typing errors, are a stretch.
# At the very end of a list, a stretch is taken to be no part of it.
STRETCH = 3
# A program's own doubles are this close. A table that is further off throughout may follow another definition.
COMPUTED_SHARE = 1e-6
# A double is written with 16 or 17 figures, and holds this many.
DOUBLE_FIGURES = 15

# --- Evidence by value ----------------------------------------------------------------------------

# A value is right if it is within half a unit of its last place. The rest allows for the index's own rounding.
HALF_A_UNIT = 0.51
# Most values of a real table are exact, so one that is not pays this before its nearness is counted.
# A skip in the sizes pays the same, since it is to one of about three likely ones.
COST_OF_A_TYPO = 0.5
# That is for a value up to this many units off, as in Dixon's tables.
MOST_TYPO_SHARE = 3.5
# A value that is nothing like the column's pays this, and so does one that is left out or doubled.
COST_OF_A_MISS = 1.5
# Like numbers go on beyond an end of the run, or between its items, so the run was cut to fit.
COST_OF_A_CUT = 1.5
# For a smooth curve to stay exact for j values, its slope must be right to 1/j and its bend to 1/j^2, so the jth
# exact value adds about this much over j, however flat the column is.
CREDIT_FOR_LENGTH = 1.5
# A lower limit starts with zeros, and a list of data seldom has just as many.
CREDIT_FOR_A_ZERO = 0.6
# Of a run's first ten values, this share must be right.
LEAST_SHARE_RIGHT = 0.4
# Many curves pass through 0.5 or 1.5, however many zeros follow.
MOST_FOR_A_ROUND_VALUE = 2.0
# A bare pair of numbers, a line, or the middle of an S-shaped curve has far more chances than a run. Without this,
# about one small file of such curves in 2,000 is taken for the normal table.
COST_OF_A_COMMON_SHAPE = 3.0
# Files of data have row numbers, and headers such as d2, so neither counts for much.
CREDIT_FOR_KEYS, CREDIT_FOR_A_NAME = 1.5, 2.5
# A file that holds one table is likely to hold another.
CREDIT_FOR_COMPANY = 1.5
# Another column of a known table has its place and its sizes given, and is more likely a constant than not.
CREDIT_FOR_A_SIBLING = 4.0

# --- Following a run ------------------------------------------------------------------------------

# The widest tables in print have about 40 columns.
LONGEST_STRIDE = 48
# After this many values in a row that are nothing like the column's, the table has ended.
MOST_MISSES = 6
# A formula used beyond its range drifts this far; a value that is further off is some other number.
MOST_DRIFT = 0.3
# A list that is indexed by n has places for n = 0, 1 and 2 before its first value.
MOST_PADDING = 3
# A list of sizes stands at most this many numbers above the values: 40 rows of 50.
FARTHEST_SIZES = 2000
# Some tables write their row for infinity as 999 or 1000.
STANDS_FOR_INFINITY = 200

# --- Searching ------------------------------------------------------------------------------------

# The index holds this many figures. It is trusted to one fewer.
INDEX_FIGURES = 7
# Pairing this many matches takes about a millisecond. With more, a seed is three values.
MOST_PAIRED = 3000
# Values tell little in a column's flat tail. So seeds are among its first so many, where it moves by so many units.
# Without these, the results are the same, and a slow random walk takes four times as long.
SEEDS_WITHIN, LEAST_SLOPE = 30, 2
# A seed is followed if its nearest values give this much evidence. A name and keys could make up the rest.
SEED_FLOOR = 1.0
# Of a seed's eight nearest values, this many bear it out. Chance gives two or three, and seldom a fourth.
SEED_BORNE_OUT = 5
# Text is searched in blocks of this many characters, which keeps memory flat. They overlap by a few rows.
BLOCK, OVERLAP = 2**18, 2**12

# --- Evidence by header ---------------------------------------------------------------------------

# One of about thirty readings of the header is tried.
COST_OF_A_READING = 1.5
# A header stands within this many characters of the first number under it, markup included.
HEADER_WITHIN = 1500
# Reading tables cell by cell runs at about 1 MB/s. A longer table has values enough to be known by them.
LARGEST_DOCUMENT, LARGEST_DATA_FILE = 2**19, 2**13
# This many cells tell whether a reading fits.
SAMPLED_CELLS = 8
# Rounding up moves half of a table's cells, and the factor notes have a twelfth wrong in their last digit. So another
# reading is sought if more than this share fails, and is believed only if less does.
MISREAD_SHARE = 0.3
# A table that a file's header or stated command asks for is computed only if that is this quick.
MOST_SECONDS = 2.0
# Under --check, a column with no name is known by its values only if it has this many. One or two can agree by chance.
CELLS_TO_KNOW_A_COLUMN = 3
