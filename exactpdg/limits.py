"""What the solver agrees to read and to do, beyond the checker's own limits (docs/limits.md)."""

from proofs_checks import limits as checker

from .errors import LimitError

CELLS = checker.CELLS
ONE_MARKET_PLAYERS = checker.ONE_MARKET_PLAYERS
PLAYERS = checker.PLAYERS
TABLE_PLAYERS = checker.TABLE_PLAYERS
TABLE_WORK = checker.TABLE_WORK
RESULT_DIGITS = checker.DIGITS

DIGITS = 10_000
EXPONENT = 10_000
NAME_LENGTH = 1_000
UNPACKED_WORKBOOK_BYTES = 128 * 2**20
SHEET_ROWS = 1_100_000
SHEET_COLUMNS = 16_384
SHEET_CELLS = 12_000_000

PRIMAL_DUAL_PLAYERS = 300
BOXES = 400_000
BOX_CELLS = 20_000_000
DYNAMIC_PROGRAM_PLAYERS = 40
DYNAMIC_PROGRAM_GRAPHS = 20_000
PRICED_PLAYERS = 22
RESOURCES = 150
PRODUCTS = 2_000
TABLE_BASES = 20_000
TABLE_BASES_WORK = 2**31


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise LimitError(f"{what}: {amount:,} is past the limit of {limit:,}")
