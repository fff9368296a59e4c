"""coopgame-py's float solver for `exactpdg conform --batch -- python coopgame_adapter.py`."""

import json
import sys

import coopgame

SOLVERS = {
    None: coopgame.nucleolus,
    "per-capita": coopgame.per_capita_nucleolus,
    "proportional": coopgame.proportional_nucleolus,
}

for line in sys.stdin:
    request = json.loads(line)
    solve = SOLVERS[request.get("weights")]
    print(*solve(coopgame.Game(request["values"]))["allocation"], flush=True)
