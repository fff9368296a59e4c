// Reports in an earlier layout, as in earlier.py. Only their amounts are compared.

const FIGURE = /^-?[0-9][0-9,]*\.([0-9]+)$/;
const TINY = /(?<=>)-?[0-9]\.[0-9]{2}e-(?:[3-9]|[1-9][0-9]+)(?=<)/g;
const CODE = /\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5}|[tnr])/g;
const CONTROLS = { t: "\t", n: "\n", r: "\r" };
const STATED_TEXTS = {
  title: /<h1>([^<]*)<\/h1>/,
  currency: /<p class="aside">Amounts in ([^<·]*) · /,
};
const STATED_UNIT = /\n(?:The amounts are then rounded|Rounded) to ([0-9][0-9,./]*[0-9]|[0-9])/;
const DENOMINATORS = 400;

// Each release had its own codes for characters that do not print.
function unspelt(name) {
  return name.replace(
    CODE,
    (_, code) => CONTROLS[code] ?? String.fromCodePoint(parseInt(code.slice(1), 16)),
  );
}

function isWithin([first, ...others], row) {
  let place = 0;
  for (const piece of others) {
    place = row.indexOf(piece, place + 1);
    if (place < 0) return false;
  }
  return row[0] === first;
}

function rowsOf(front) {
  const starts = front.split(/<(?:tr|li)\b[^<>]*>/).slice(1);
  const rows = starts.map((start) => piecesOf(before(start, "</tr>", "</li>")));
  return rows.filter((row) => row.length).map((row) => row.map(unspelt));
}

// All the amounts of a page have the decimals of the first.
function placesOfRows(rows) {
  const figure = rows.flatMap((row) => row.slice(1)).find((piece) => FIGURE.test(piece));
  const places = figure ? FIGURE.exec(figure)[1].length : 2;
  return Math.min(Math.max(2, places), MOST_PLACES);
}

function* earlierShareRows(summary) {
  const columns = [
    summary.amounts,
    summary.shares,
    summary.alone,
    summary.gains,
    summary.gainsOf(summary.shares),
  ].map((column) => [...column.values(), sum(column.values())]);
  for (const [k, name] of [...summary.amounts.keys(), "Total"].entries()) {
    const [amount, share, alone, gain, exactGain] = columns.map((column) => column[k]);
    yield [name, [amount, alone, gain]];
    // The first release showed the exact share, and the amount only if it was rounded.
    yield [name, [alone, share, exactGain]];
    yield [name, [alone, share, exactGain, amount]];
  }
}

function* earlierAccountRows(summary, money) {
  for (const player of summary.takings.keys()) {
    const { takings, receives, pays, rounding, amount } = summary.account(player, money);
    yield [player, [takings, receives, pays, rounding, amount]];
    if (!isNonzero(rounding)) yield [player, [takings, receives, pays, amount]];
  }
}

// A game's total follows its players' amounts, or stands alone if the players are many.
function* earlierGameRows(summary) {
  const places = new Map([...summary.amounts.keys()].map((player, place) => [player, place]));
  for (const [k, label] of summary.labels.entries()) {
    const { game, amounts } = summary.parts[k];
    const placed = amounts.map((amount, i) => ({ amount, place: places.get(game.players[i]) }));
    placed.sort((one, other) => one.place - other.place);
    const total = sum(amounts);
    yield [label, [total]];
    yield [label, [...placed.map(({ amount }) => amount), total]];
  }
}

// The rows and list items of page one, each as its pieces of text.
class EarlierPage {
  constructor(page) {
    const front = before(page, '<h2 id="why">', '<section id="inputs">');
    // The first release had its plan between the shares and the payments.
    const shares = before(front, '<h2 id="plan">');
    const planAndPayments = after(front, '<h2 id="plan">');
    const kept = shares + after(planAndPayments, "</table>");
    this.money = new Money(placesOfRows(rowsOf(kept)));
    this.front = kept.replace(TINY, this.money.format(ZERO));
    this.rows = rowsOf(this.front);
  }

  // Each due row must be within a row that starts alike, and in this order.
  firstMissing(due) {
    spend(this.front.length / 8);
    let place = 0;
    for (const wanted of due) {
      const pieces = wanted.map(unspelt);
      while (place < this.rows.length && !isWithin(pieces, this.rows[place])) place++;
      if (place === this.rows.length) return wanted;
      place++;
    }
    return null;
  }

  *units(stated) {
    if (stated.sign > 0) yield stated;
    for (let denominator = 3; denominator <= DENOMINATORS; denominator++) {
      const count = new Rational(stated.times(whole(denominator)).nearest);
      const unit = greater(ONE, count).over(whole(denominator));
      if (!unit.equals(stated) && this.money.shown(unit).equals(stated)) yield unit;
    }
  }

  // The first unit that prints as the stated one, and gives the printed amounts.
  unit(stated, players, shares) {
    for (const unit of this.units(Rational.read(stated))) {
      const due = rounded(shares, unit).map((amount, i) => [players[i], this.money.format(amount)]);
      if (!this.firstMissing(due)) return `${unit}`;
    }
    return stated;
  }

  // For a page that has none.
  terms(players, shares) {
    const terms = { games: [{}] };
    for (const [key, pattern] of Object.entries(STATED_TEXTS)) {
      const found = pattern.exec(this.front);
      if (found) terms[key] = piecesOf(found[1]).join("");
    }
    const unit = STATED_UNIT.exec(this.front);
    if (unit) terms.unit = this.unit(unit[1].replaceAll(",", ""), players, shares);
    return terms;
  }

  dueRows(summary) {
    const { money } = this;
    return [
      ...[...summary.amounts].map(([player, amount]) => [player, money.format(amount)]),
      ...summary.labels.map((label, k) => [label, money.format(sum(summary.parts[k].amounts))]),
      ...summary.payments.map(({ payer, payee, amount }) => [payer, payee, money.format(amount)]),
    ];
  }

  amountsAmong(row) {
    return row.filter((piece) => FIGURE.exec(piece)?.[1].length === this.money.places);
  }

  // Each row that a release may have printed, as the JSON of its name and then its amounts.
  trueAmounts(summary) {
    const { money } = this;
    const rows = [
      ...earlierShareRows(summary),
      ...earlierAccountRows(summary, money),
      ...earlierGameRows(summary),
    ].map(([name, figures]) => [unspelt(name), ...figures.map((figure) => money.format(figure))]);
    for (const { payer, payee, amount } of summary.payments) {
      // The payee's name may look like an amount.
      rows.push([unspelt(payer), ...this.amountsAmong([payee, money.format(amount)])]);
    }
    return new Set(rows.map((row) => JSON.stringify(row)));
  }

  // Whole rows are compared, so a true figure in the wrong column does not pass.
  requireNoOtherFigure(summary) {
    const trueRows = this.trueAmounts(summary);
    for (const [first, ...others] of this.rows.slice(1)) {
      if (first === summary.terms.each) continue; // the titles of the lines are names
      const amounts = this.amountsAmong(others);
      if (amounts.length && !trueRows.has(JSON.stringify([first, ...amounts]))) {
        const shown = visible(`${amounts.join(" | ").slice(0, 200)} for ${first.slice(0, 100)}`);
        throw new Fault(`page one shows ${shown}, which the certificate does not`);
      }
    }
  }

  compare(summary, hasTerms) {
    if (!["nucleolus", "prenucleolus"].includes(summary.concept)) {
      throw new Fault("a page in an earlier layout describes the nucleolus, and no other");
    }
    if (this.front.includes('<main id="checked"')) {
      throw new Fault("the page has the present layout, and its terms deny it");
    }
    if (after(this.front, "<body").includes("<!")) {
      throw new Fault("page one has a comment, which can hide or add text");
    }
    const missing = this.firstMissing(this.dueRows(summary));
    if (missing) {
      const row = visible(missing.join(", ").slice(0, 300));
      throw new Fault(`page one does not show '${row}', which the certificate gives`);
    }
    const total = this.money.format(sum(summary.shares.values()));
    if (![" ", "<"].some((next) => this.front.includes(`<b>${total}${next}`))) {
      throw new Fault(`page one does not show the total, ${total}`);
    }
    if (summary.alone.size) this.requireNoOtherFigure(summary);
    if (!hasTerms) return;
    if (!this.front.includes(summary.fingerprint)) {
      throw new Fault("page one does not show the fingerprint of its game");
    }
    if (summary.parts.some(({ leaving }) => leaving.leaver && !leaving.named)) {
      throw new Fault("some group does better by leaving, and the report does not say so");
    }
  }
}
