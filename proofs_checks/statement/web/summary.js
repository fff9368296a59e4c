// The figures of one or more games, added up by name, as in summary.py.

// Each player's figures, added over the games that it is in. Empty if some game has none.
function totals(parts, figuresOf) {
  const added = new Map();
  for (const part of parts) {
    const figures = figuresOf(part);
    if (!figures.length) return new Map();
    for (const [i, player] of part.game.players.entries()) {
      const earlier = added.get(player) ?? ZERO;
      added.set(player, figures[i].plus(earlier));
    }
  }
  return added;
}

// Those who hold too much pay those who are owed, both in the order of the players.
function settle(overpaid) {
  const owed = [];
  for (const [player, amount] of overpaid) {
    if (amount.sign < 0) owed.push([player, amount.abs]);
  }
  owed.reverse();
  const payments = [];
  for (const [payer, held] of overpaid) {
    let left = held;
    while (left.sign > 0) {
      const [payee, due] = owed.pop();
      payments.push({ payer, payee, amount: lesser(left, due) });
      if (due.compare(left) > 0) owed.push([payee, due.minus(left)]);
      left = left.minus(due);
    }
  }
  return payments;
}

class Sums {
  constructor(parts) {
    this.parts = parts;
    this.shares = totals(parts, (part) => part.shares);
    this.amounts = totals(parts, (part) => part.amounts);
    this.alone = totals(parts, (part) => part.alone);
    this.takings = totals(parts, (part) => part.takings);
    this.overpaid = totals(parts, (part) => part.overpaid);
    this.payments = settle(this.overpaid);
    this.gains = this.gainsOf(this.amounts);
    this.names = [...this.amounts.keys()];
  }

  gainsOf(amounts) {
    const { sign } = this.parts[0].game;
    const gains = new Map();
    for (const [player, own] of this.alone) {
      gains.set(player, amounts.get(player).minus(own).signed(sign));
    }
    return gains;
  }

  // As printed, takings + receives − pays + rounding = amount.
  account(player, money) {
    const overpaid = this.overpaid.get(player);
    const takings = money.shown(this.takings.get(player));
    const receives = money.shown(greater(ZERO, overpaid.signed(-1)));
    const pays = money.shown(greater(ZERO, overpaid));
    const amount = money.shown(this.amounts.get(player));
    const rounding = amount.minus(takings).minus(receives).plus(pays);
    return { takings, receives, pays, rounding, amount };
  }
}

function requireOne(found, reason) {
  if (new Set(found).size > 1) throw new Fault(reason);
}

// All the games of a statement, under the sender's terms.
class Summary extends Sums {
  constructor(parts, terms) {
    requireOne(
      parts.map((part) => part.game.sign),
      "the report adds costs to profits",
    );
    const mixed = "the games of the report are not all split by one rule";
    requireOne(
      parts.map((part) => part.concept),
      mixed,
    );
    super(parts);
    this.terms = terms;
    this.labels = terms.labels ?? [];
    this.concept = parts[0].concept;
    this.unit = parts[0].unit;
    this.money = Money.fitting(this.shares.values(), this.unit);
    this.fingerprint = fingerprintOfGames(
      parts.map((part) => part.fingerprint),
      this.labels,
    );

    this.sense = parts[0].game.sign < 0 ? "cost" : "profit";
    this.isCommunity = parts.every((part) => part.meters);
    this.subject = this.isCommunity ? "energy" : this.sense;

    this.players = spellings(this.names);
    this.markets = spellings(parts.flatMap((part) => part.game.markets ?? []));
    this.spelledLabels = spellings(this.labels);
  }

  player(given) {
    return named(this.players.get(given));
  }
  market(given) {
    return named(this.markets.get(given));
  }
  label(given) {
    return claimed(this.spelledLabels.get(given));
  }
}
