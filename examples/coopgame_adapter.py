"""coopgame-py's float solver for `exactpdg conform -- python examples/coopgame_adapter.py`."""

import json
import sys

import coopgame

request = json.load(sys.stdin)
print(*coopgame.nucleolus(coopgame.Game(request["values"]))["allocation"])
