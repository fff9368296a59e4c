"""Page one of a report, worked out from accepted certificates (docs/statement.md).

`web/` has the same in JavaScript. Both fill in the templates in this folder.
"""

from .figures import Part, check_figures, check_totals
from .page import draw
from .report import Report, is_report

__all__ = ["Part", "Report", "check_figures", "check_totals", "draw", "is_report"]
