// A statement's figures, as in figures.py, from a certificate that the formal checker has accepted.

const ENUMERATED_STEPS = 2 ** 19;

// By largest remainder, the earlier player first in a tie.
function rounded(amounts, unit) {
  if (!unit) return amounts;
  const counts = amounts.map((amount) => amount.over(unit).floor);
  const remainders = amounts.map((amount, i) => amount.minus(unit.times(new Rational(counts[i]))));
  const spare = counts.reduce((left, count) => left - count, sum(amounts).over(unit).nearest);
  const ranked = range(amounts.length).sort((a, b) => remainders[b].compare(remainders[a]));
  for (const player of ranked.slice(0, Number(spare))) counts[player]++;
  return counts.map((count) => unit.times(new Rational(count)));
}

function settle(surplus) {
  const owed = [...surplus].filter(([, amount]) => amount.sign < 0).map(([name, amount]) => [name, amount.abs]);
  const payments = [];
  for (let [payer, left] of surplus) {
    while (left.sign > 0) {
      const [payee, due] = owed.shift();
      payments.push([payer, payee, lesser(left, due)]);
      if (due.compare(left) > 0) owed.unshift([payee, due.minus(left)]);
      left = left.minus(due);
    }
  }
  return payments;
}

class Part {
  constructor(written, unit, terms) {
    const proof = parseExactly(written);
    const game = KINDS.get(proof.game.kind)(proof.game);
    const line = /\n( "game": [^\n]*\n)/.exec(written)?.[1];
    Object.assign(this, { game, unit, terms, levels: proof.levels, concept: proof.concept });
    this.coversGame = line === ` "game": ${line?.slice(9, -2)},\n` && this.isSame(line.slice(9, -2), proof.game);
    this.fingerprint = sha256(this.coversGame ? line : written);
    this.shares = readRow(proof.allocation);
    this.amounts = rounded(this.shares, unit);
    // A bare certificate does not prove what a player of a linear production game earns alone.
    const isKnown = game.alone(0) !== null || terms.values;
    this.alone = isKnown ? this.shares.map((_, i) => this.value([i]).signed(game.sign)) : [];
    this.served = game.served(proof.owen, sum(this.shares));
    this.takings = this.served ? this.shares.map(() => ZERO) : [];
    for (const [, i, quantity, margin] of this.served ?? []) {
      this.takings[i] = this.takings[i].plus(quantity.times(margin));
    }
    this.surplus = rounded(this.takings, unit).map((booked, i) => booked.minus(this.amounts[i]));
    this.cash = this.served ? this.takings.map((own, i) => own.minus(this.surplus[i])) : this.amounts;
    this.hasCore = !this.levels.length || Rational.read(this.levels[0].excess).sign >= 0;
    this.leaving = terms.leaving === undefined ? null : this.readLeaving(terms.leaving);
  }

  isSame(source, game) {
    try {
      return JSON.stringify(parseExactly(source)) === JSON.stringify(game);
    } catch {
      return false;
    }
  }

  value(group) {
    const { game } = this;
    const own = group.length === 1 ? game.alone(group[0]) : null;
    if (own || game.valueSteps !== null) return own ?? game.value(group);
    const isIts = (entry) => `${readGroup(entry.members, game.players.length)}` === `${group}`;
    const entry = this.terms.values?.find(isIts);
    if (!entry) throw new Fault("a value that the statement uses has no plan and prices");
    return game.technology.provedValue(group, entry.best);
  }

  gainApart(group) {
    return this.value(group).minus(sum(group.map((i) => this.cash[i])).signed(this.game.sign));
  }

  readLeaving(text) {
    const group = readGroup(text, this.cash.length);
    const gain = this.gainApart(group);
    if (gain.sign <= 0) throw new Fault("the group that is said to do better by leaving does not");
    return { group, gain };
  }

  // No group gains more than this by leaving with the cash, if the core is not empty.
  risk() {
    const { game, levels } = this;
    const n = this.cash.length;
    const moves = this.cash.map((ends, i) => ends.minus(this.shares[i]).signed(game.sign));
    const lost = sum(moves.filter((move) => move.sign < 0)).abs;
    if (!levels.length || !lost.sign) return ZERO;
    const isMoved = (level) => sum(moves).sign
      || level.coalitions.some(({ members }) => sum(readGroup(members, n).map((i) => moves[i])).sign)
      || level.bounds?.some(({ player }) => moves[player - 1].sign);
    const bound = lost.minus(Rational.read(levels.find(isMoved).excess));
    if (bound.sign <= 0 || !game.valueSteps || game.valueSteps * 2 ** n > ENUMERATED_STEPS) return bound;
    const groups = range(2 ** n - 2).map((k) => range(n).filter((i) => ((k + 1) >> i) & 1));
    return groups.map((group) => this.gainApart(group)).reduce(greater);
  }
}

// Each player's figures, added over the games that it is in.
function totals(parts, key) {
  const added = new Map(parts.flatMap((part) => part.game.players.map((name) => [name, ZERO])));
  for (const part of parts) {
    part[key].forEach((amount, i) => added.set(part.game.players[i], added.get(part.game.players[i]).plus(amount)));
  }
  return added;
}

function fingerprint(parts, labels) {
  if (!labels.length) return parts[0].fingerprint;
  return sha256(parts.map((part, k) => `${part.fingerprint} ${labels[k]}\n`).join(""));
}
