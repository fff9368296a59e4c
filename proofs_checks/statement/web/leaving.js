// Who could gain by leaving, and at most how much, as in leaving.py.

const ENUMERATED_STEPS = 2 ** 20;

// No group gains more than this. It rests on `true_figures` in Specification.v.
// `greatestWeight` is null where excesses have no weights.
function leavingBound({ levels, greatestWeight, shares }, cash) {
  if (cash.length === 1) return ZERO;
  const moves = cash.map((ends, i) => ends.minus(shares[i]));
  const lost = sum(moves.filter((move) => move.sign < 0)).abs;
  if (!levels.length) return lost;
  const unrounded = Rational.read(levels[0].excess).signed(-1);
  // A group's excess is at least the first level's, times its weight.
  if (greatestWeight) return lost.plus(greater(ZERO, unrounded).times(greatestWeight));
  if (!lost.sign) return unrounded;
  const isTotalMoved = isNonzero(sum(moves));
  const moved = (group) => sum(group.map((i) => moves[i]));

  function isMoved({ coalitions, bounds }) {
    if (isTotalMoved || bounds.some((player) => isNonzero(moves[player]))) return true;
    return coalitions.some((group) => isNonzero(moved(group)));
  }

  const firstMoved = levels.find(isMoved);
  return greater(unrounded, lost.minus(Rational.read(firstMoved.excess)));
}

function properGroups(n) {
  const players = range(n);
  return range(2 ** n - 2).map((k) => players.filter((i) => ((k + 1) >> i) & 1));
}

// The proved shares, `cash` and `alone` are negated in a cost game.
function findLeaving({ game, proved, cash, alone, values, namedGroup }) {
  const { levels } = proved;
  const n = cash.length;

  function apart(group) {
    const value = group.length === 1 && alone.length ? alone[group[0]] : values.of(group);
    return { group, gain: value.minus(sum(group.map((i) => cash[i]))) };
  }

  const namedLeaver = namedGroup && apart(namedGroup);
  if (namedLeaver && (namedLeaver.gain.sign <= 0 || namedGroup.length === n)) {
    throw new Fault("the group that is said to do better by leaving does not");
  }
  let most = leavingBound(proved, cash);
  if (most.sign <= 0) return { most: ZERO, leaver: null, named: namedLeaver };

  let tried = namedLeaver ? [namedLeaver] : [];
  if (game.valueSteps !== null && levels.length) tried.push(apart(levels[0].coalitions[0]));
  tried = tried.concat(alone.map((_, player) => apart([player])));
  const isSmall = game.valueSteps !== null && (game.valueSteps + n) * 2 ** n <= ENUMERATED_STEPS;
  if (isSmall && tried.every(({ gain }) => gain.compare(most) < 0)) {
    tried = tried.concat(properGroups(n).map(apart));
    most = tried.map(({ gain }) => gain).reduce(greater, ZERO);
  }
  let leaver = null;
  for (const next of tried) {
    if (next.gain.compare(leaver?.gain ?? ZERO) > 0) leaver = next;
  }
  return { most, leaver, named: namedLeaver };
}
