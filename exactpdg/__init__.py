"""The exact, certified nucleolus of production-distribution and other cooperative games.

Build a game and call `nucleolus`. It returns a `Solution` only once a checker has accepted its
proof.

>>> from exactpdg import ProductionDistributionGame, nucleolus
>>> game = ProductionDistributionGame(profit=[9, 6, 4], demand=[2, 7, 3])
>>> nucleolus(game).allocation
(Fraction(36, 1), Fraction(105, 2), Fraction(39, 2))

| To | Use |
|---|---|
| Solve | `nucleolus`, `prenucleolus` |
| Build a game of markets | `ProductionDistributionGame` |
| Build another game | `ExplicitGame`, `LinearProductionGame`, `NettingGame` |
| Read a file | `read_game`, `read_games`, `read_meters` |
| Settle and explain a split | `statement`, `joint_statement`, `explain`, `compare` |
| Check someone else's proof | `check_certificate`, `check_report`, or `proofs_checks` alone |
| Explore a game | `core`, `excesses`, `vary` |
| Try other rules | `analyze`, `shapley_value`, `owen_allocation`, `market_sum` |
| Test another implementation | `verify`, `conform`, `grade`, `exactpdg.strategies` |

Numbers go in as `int`, `str`, `Fraction` or `Decimal`, alone or in lists, arrays, dicts and
DataFrames. Floats go through `from_floats`. Each amount comes out as a `Fraction`, in the order of
the game's players. Every error derives from `ExactPDGError`.

A checker's verdict is an `Accepted`, whose fields mean what they do in a `Solution`. Each of its
`checks` is a `Check`, with the name of a `claim`, its `status`, and a `reference` to the paper.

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
    # Solving
    "nucleolus",
    "prenucleolus",
    # Games
    "ProductionDistributionGame",
    "ExplicitGame",
    "LinearProductionGame",
    "NettingGame",
    "Game",
    "from_floats",
    "game_from_dict",
    # Reading files
    "read_game",
    "read_games",
    "ReadOptions",
    "read_meters",
    "MeterOptions",
    "example",
    # Statements
    "statement",
    "joint_statement",
    "explain",
    "compare",
    "round_allocation",
    # Checking
    "check_certificate",
    "check_report",
    "work_budget",
    # Exploring a game
    "core",
    "excesses",
    "worst_excess",
    "vary",
    # Other rules
    "analyze",
    "shapley_value",
    "owen_allocation",
    "owen_prices",
    "production_plan",
    "market_sum",
    "market_games",
    "core_is_singleton",
    "second_core_point",
    # Testing another implementation
    "verify",
    "conform",
    "grade",
    "export_values",
    # Results, in the order of the functions that return them
    "Solution",
    "Level",
    "Step",
    "Coalition",
    "MeterTable",
    "Statement",
    "JointStatement",
    "Payment",
    "Explanation",
    "Term",
    "Comparison",
    "Change",
    "Rounded",
    "Accepted",
    "Check",
    "CheckedReport",
    "Core",
    "Excesses",
    "Excess",
    "WorstExcess",
    "Curve",
    "CurvePoint",
    "Analysis",
    "Stability",
    "Verification",
    "Witness",
    "Cause",
    "Conformance",
    "FamilyCount",
    "Failure",
    # Errors and warnings
    "ExactPDGError",
    "InputError",
    "LimitError",
    "NoImputationError",
    "CertificateError",
    "CheckError",
    "ReadingWarning",
    # The release
    "__version__",
]
