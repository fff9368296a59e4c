"""`python -m proofs_checks.symbolic`: exit 0 if each claim is proved or refuted as expected."""

import argparse
import sys

from . import prove_all


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs_checks.symbolic", description=__doc__)
    parser.add_argument("--max-players", type=int, choices=range(2, 10), default=6)
    outcomes = prove_all(parser.parse_args().max_players)
    for outcome in outcomes:
        verdict = "proved" if outcome.residual is None else f"refuted: off by {outcome.residual}"
        print(f"{outcome.claim:<22} n = {outcome.n}  {verdict}")
    return 0 if all(outcome.as_expected for outcome in outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
