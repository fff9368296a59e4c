// One game's figures, as in figures.py, from a certificate that the formal checker has accepted.

// By largest remainder, the earlier player first in a tie.
function rounded(amounts, unit) {
  if (!unit) return amounts;
  const counts = amounts.map((amount) => amount.over(unit).floor);
  const remainders = amounts.map((amount, i) => amount.minus(unit.times(new Rational(counts[i]))));
  const due = sum(amounts).over(unit).nearest;
  const spare = counts.reduce((left, count) => left - count, due);
  const ranked = range(amounts.length).sort((a, b) => remainders[b].compare(remainders[a]));
  for (const player of ranked.slice(0, Number(spare))) counts[player]++;
  return counts.map((count) => unit.times(new Rational(count)));
}

// The levels come from the verdict, since `least_excess_sound` covers those and not the
// certificate's own. Owen's point has none.
function readCertificate(written, outcome) {
  const proof = parseExactly(written);
  const { concept } = outcome;
  const isWeighted = concept.includes(" ");
  return {
    game: KINDS.get(proof.game.kind)(proof.game),
    concept,
    shares: readRow(outcome.allocation),
    levels: outcome.levels ?? [],
    greatestWeight: isWeighted ? Rational.read(outcome.greatest_weight) : null,
    weights: concept.startsWith("weighted ") ? readRow(proof.weights) : null,
    owen: proof.owen,
    fingerprint: fingerprintOfCertificate(written, proof.game, concept),
  };
}

// Costs are positive amounts here. A list is empty where the game has no such figures.
class Part {
  constructor(proof, unit, terms) {
    const { game, shares, levels, greatestWeight, owen } = proof;
    this.game = game;
    this.concept = proof.concept;
    this.shares = shares;
    this.weights = proof.weights;
    this.fingerprint = proof.fingerprint;
    this.unit = unit;
    this.terms = terms;
    const signed = (amounts) => amounts.map((amount) => amount.signed(game.sign));
    this.hasCore = !levels.length || Rational.read(levels[0].excess).sign >= 0;
    this.amounts = rounded(shares, unit);
    const values = new Values(game, terms.values ?? []);
    const alone = values.alone();
    this.alone = signed(alone);

    this.served = game.served(owen, sum(shares));
    this.takings = this.findTakings();
    this.overpaid = rounded(this.takings, unit).map((held, i) => held.minus(this.amounts[i]));
    this.cash = this.amounts;
    if (this.takings.length) {
      this.cash = this.takings.map((held, i) => held.minus(this.overpaid[i]));
    }

    const namedGroup = terms.leaving === undefined ? null : readGroup(terms.leaving, shares.length);
    const cash = signed(this.cash);
    const proved = { levels, greatestWeight, shares: signed(shares) };
    this.leaving = findLeaving({ game, proved, cash, alone, values, namedGroup });
    this.meters = game instanceof Netting ? new Meters(game) : null;
  }

  // A unit profit of 0 may stand for any loss, so a plan that serves there is no basis.
  findTakings() {
    if (!this.served) return [];
    const takings = this.shares.map(() => ZERO);
    for (const { place, player, quantity, margin } of this.served) {
      if (!margin.sign) {
        const firm = visible(this.game.players[player]);
        const market = visible(this.game.markets[place]);
        throw new Fault(`the plan has '${firm}' serve '${market}', where it earns nothing`);
      }
      takings[player] = takings[player].plus(quantity.times(margin));
    }
    return takings;
  }
}
