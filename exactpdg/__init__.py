"""The exact, certified nucleolus of production-distribution and other cooperative games.

The names in `__all__`, with `exactpdg.strategies`, are the public interface. The rest may change.
"""

from ._version import __version__
from .allocations.analysis import Analysis, analyze
from .allocations.excess import WorstExcess, worst_excess
from .allocations.market_sum import market_games, market_sum
from .allocations.owen import (
    core_is_singleton,
    owen_allocation,
    owen_prices,
    production_plan,
    second_core_point,
)
from .allocations.rounding import Rounded, round_allocation
from .allocations.shapley import shapley_value
from .allocations.stability import Stability
from .certifying.rechecking import CheckedReport, check_certificate, check_report
from .certifying.solution import Level, Solution, Step, nucleolus, prenucleolus
from .door import Accepted, Check
from .errors import (
    CertificateError,
    CheckError,
    ExactPDGError,
    InputError,
    LimitError,
    NoImputationError,
    ReadingWarning,
)
from .games import (
    Coalition,
    ExplicitGame,
    Game,
    LinearProductionGame,
    NettingGame,
    ProductionDistributionGame,
)
from .games.floats import from_floats
from .io.bundled import example
from .io.game_files import read_game, read_games
from .io.meters.choices import MeterOptions
from .io.meters.read import read_meters
from .io.meters.table import MeterTable
from .io.options import ReadOptions
from .io.to_game.documents import game_from_dict
from .research.core import Core, core
from .research.curve import Curve, CurvePoint, vary
from .research.excesses import Excess, Excesses, excesses
from .statements.accounts import Payment
from .statements.comparison import Change, Comparison, compare
from .statements.figures import Statement, statement
from .statements.formulas import Explanation, Term, explain
from .statements.joint import JointStatement, joint_statement
from .validation.causes import Cause
from .validation.conform import conform
from .validation.export import export_values
from .validation.grade import grade
from .validation.results import Conformance, Failure, FamilyCount
from .validation.verify import Verification, verify
from .validation.witness import Witness
from .work.budget import work_budget

__all__ = [
    "Accepted",
    "Analysis",
    "Cause",
    "CertificateError",
    "Change",
    "Check",
    "CheckError",
    "CheckedReport",
    "Coalition",
    "Comparison",
    "Conformance",
    "Core",
    "Curve",
    "CurvePoint",
    "ExactPDGError",
    "Excess",
    "Excesses",
    "Explanation",
    "ExplicitGame",
    "Failure",
    "FamilyCount",
    "Game",
    "InputError",
    "JointStatement",
    "Level",
    "LimitError",
    "LinearProductionGame",
    "MeterOptions",
    "MeterTable",
    "NettingGame",
    "NoImputationError",
    "Payment",
    "ProductionDistributionGame",
    "ReadOptions",
    "ReadingWarning",
    "Rounded",
    "Solution",
    "Stability",
    "Statement",
    "Step",
    "Term",
    "Verification",
    "Witness",
    "WorstExcess",
    "__version__",
    "analyze",
    "check_certificate",
    "check_report",
    "compare",
    "conform",
    "core",
    "core_is_singleton",
    "example",
    "excesses",
    "explain",
    "export_values",
    "from_floats",
    "game_from_dict",
    "grade",
    "joint_statement",
    "market_games",
    "market_sum",
    "nucleolus",
    "owen_allocation",
    "owen_prices",
    "prenucleolus",
    "production_plan",
    "read_game",
    "read_games",
    "read_meters",
    "round_allocation",
    "second_core_point",
    "shapley_value",
    "statement",
    "vary",
    "verify",
    "work_budget",
    "worst_excess",
]
