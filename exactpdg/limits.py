"""What the solver agrees to read and to do (docs/limits.md). The checker has its own list.

A limit turns a run that would exhaust time or memory into a quick refusal. The comments say which
cost each one holds down. To move one, time `python -m benchmarks` near the new value, and see that
the checker's limits still admit the certificate. The figures are from docs/performance.md.
"""

from .errors import LimitError

# Files. These are plain sizes, which bound the memory that reading takes.
FILE_BYTES = 256 * 2**20
UNPACKED_WORKBOOK_BYTES = 512 * 2**20
JSON_ITEMS = 2**25  # twice the values of the largest table
JSON_CONTAINERS = 2**20
SHEET_ROWS = 1_100_000  # a little over Excel's 1,048,576
SHEET_COLUMNS = 16_384  # as in Excel
SHEET_CELLS = 12_000_000
EXPORT_CELLS = 40_000_000
EXPORT_SERIES = 20_000
NAME_LENGTH = 1_000
# `--missing split` tries every part of each absent coalition, so its time is in proportion to this.
SPLITS = 2**27

# Numbers. Each digit is kept, so a short text such as 1e999999999 could otherwise fill the memory.
DIGITS = 10_000
EXPONENT = 10_000
METER_DIGITS = 400  # any float that a program prints has fewer decimals
RESULT_DIGITS = 200_000  # the longest number that the checker reads
SCALED_DIGITS = 1_000_000_000  # some 400 MB of integers

# Games.
CELLS = 1_000_000
METER_CELLS = 4_000_000  # a year of quarter-hours for over 100 members
MEMBERS = 1_000
# One exact linear program values a coalition. It has a variable a resource and a row a product.
RESOURCES = 150
PRODUCTS = 2_000

# Tables of all 2^n values. Each further player doubles the time and the memory.
TABLE_PLAYERS = 24  # `solve` takes over a gigabyte there
WEIGHTED_PLAYERS = 20  # fewer, since each coalition also has a Fraction for its weight
TABLE_WORK = 2**28  # each market or period is one pass over the table: 16 of the largest
TABLE_BASES = 20_000  # each optimal basis takes one exact linear program,
TABLE_BASES_WORK = 2**31  # and then one pass over the table

# Methods.
ONE_MARKET_PLAYERS = 20_000  # `sweep` takes over ten seconds there
PLAYERS = 300  # `separation` takes 19 s there, in two markets
# `separation` keeps every box and searches them all in each round. The checker takes more boxes.
BOXES = 400_000
BOX_CELLS = 20_000_000
# These keep the paper's own algorithms, which are slower than `sweep` and `separation`, to sizes
# at which they can be compared with them.
PRIMAL_DUAL_PLAYERS = 300
DYNAMIC_PROGRAM_PLAYERS = 40
DYNAMIC_PROGRAM_GRAPHS = 20_000
# `enumeration` needs prices that bound each of the 2^n coalitions. 22 players in 3 markets take
# 3 s and 400 MB. A netting game has a price for every period, so it stops sooner.
PRICED_PLAYERS = 22
NETTING_TABLE_PLAYERS = 16
# Size does not predict what `branching` costs, so its budget is the real limit: a few minutes'
# worth of steps. The two sizes bound the arrays that each step works on.
BRANCHING_WORK = 2**36
BRANCHING_PLAYERS = 150
BRANCHING_CELLS = 50_000

# The formal checker in a browser. A report checks itself as it opens, and may take some seconds.
# Whoever opens `verifier.html` has asked for the check, and may wait for minutes.
PAGE_CHECK_BYTES = 5_000_000
PAGE_CHECK_WORK = 100_000_000
VERIFIER_BYTES = 40_000_000
VERIFIER_WORK = 1_000_000_000

# Other questions.
EQUAL_PROFIT_PLAYERS = 30  # up to n rounds of linear programs, whose numbers grow long
EXPLAINED_PLAYERS = 300  # the formulas come from an exact n × n system, and have up to n² terms
CORE_PLAYERS = 150  # up to 2n linear programs, each with searches that may need `branching`
VERTEX_PLAYERS = 7  # a convex game has n! vertices
SUPERADDITIVE_PLAYERS = 18  # there are 3^n pairs of disjoint coalitions
CURVE_PLAYERS = 300  # each piece of a curve takes several nucleoli
# Each excess that is listed is an object in the result, and a line of output.
LISTED_PLAYERS = 14
LISTED_EXCESSES = 100_000
LISTED_TIES = 1_000


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise LimitError(f"{what}: {amount:,} is past the limit of {limit:,}")
