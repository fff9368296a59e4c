"""What the checker agrees to read and to do. docs/limits.md explains each."""

from .errors import OverLimit

FILE_BYTES = 256 * 2**20
JSON_ITEMS = 2**25
JSON_CONTAINERS = 2**20
DIGITS = 200_000
SCALED_DIGITS = 1_000_000_000
CELLS = 1_000_000
METER_CELLS = 4_000_000
ONE_MARKET_PLAYERS = 20_000
PLAYERS = 300
MEMBERS = 1_000
TABLE_PLAYERS = 24
BOXES = 500_000
PRICE_VECTORS = 50_000
WORK = 160_000_000
SMALL_BYTES = 600_000
LARGE_BYTES = 8_000_000
FORMAL_WORK = 1_000_000_000


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise OverLimit(f"{what}: more than the limit of {limit:,}")
