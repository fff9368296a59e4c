"""Results as pandas' DataFrames. pandas is optional, so it is imported only to make one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


def frame(
    index: str, labels: Sequence[object], columns: Mapping[str, Iterable[object]]
) -> "DataFrame":
    """A row for each of the `labels`, whose heading is `index`. Fractions stay as they are."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame() needs pandas: pip install pandas", name="pandas") from error
    cells = {heading: list(column) for heading, column in columns.items()}
    return pandas.DataFrame(cells, index=pandas.Index(list(labels), name=index))
