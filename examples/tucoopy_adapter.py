"""tucoopy for `exactpdg conform -- python examples/tucoopy_adapter.py`."""

import json
import sys

from tucoopy import Game
from tucoopy.solutions import nucleolus

request = json.load(sys.stdin)
values = dict(enumerate(map(float, [0, *request["values"]])))
print(*nucleolus(Game(n_players=request["players"], v=values)).x)
