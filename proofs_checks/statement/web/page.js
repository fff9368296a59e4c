// The figures as they are printed, as in page.py, and the templates that hold them.

const [INPUT_ROWS, INPUT_CELLS, FEWEST_ROWS] = [5000, 50000, 31];
const [FEW_PLAYERS, LISTED] = [8, 12];
const TAG = /\{\{([#^])(\w+)\}\}(.*?)\{\{\/\2\}\}|\{\{(\w+)\}\}/gs;
const UNSEEN = /[\0-\x1f\x7f-\x9f\xad\u200b-\u200f\u2028-\u202e\u2060-\u206f\ud800-\udfff\ufeff]/gu;

function escaped(text) {
  const spelt = text.replace(UNSEEN, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return spelt.replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

function fill(template, names) {
  return template.replace(TAG, (_, kind, key, body, plain) => {
    if (plain) return escaped(names[plain]);
    const value = names[key];
    if (kind === "^" || !Array.isArray(value)) {
      return Boolean(Array.isArray(value) ? value.length : value) === (kind === "#") ? fill(body, names) : "";
    }
    return value.map((entry) => fill(body, { ...names, ...(typeof entry === "string" ? { entry } : entry) })).join("");
  });
}

const percent = (part, whole) => (whole.sign ? `${decimal(part.times(power(2)).over(whole.abs), 1)}%` : "n/a");

function groupInWords(part, group) {
  const names = group.map((i) => part.game.players[i]);
  if (names.length > LISTED) names.splice(LISTED - 2, Infinity, `${group.length - LISTED + 2} others`);
  return [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");
}

class Page {
  constructor(parts, terms) {
    Object.assign(this, { parts, terms, labels: terms.labels ?? [], unit: parts[0].unit, sign: parts[0].game.sign });
    this.amounts = totals(parts, "amounts");
    this.knowsAlone = parts.every((part) => part.alone.length);
    const largest = [...totals(parts, "shares").values()].map((share) => share.abs).reduce(greater);
    this.places = Math.max(2, placesOf(this.unit ?? ONE) ?? 0);
    while (largest.sign && largest.times(power(this.places)).compare(power(2)) < 0 && this.places < MOST_PLACES) {
      this.places++;
    }
  }

  money(amount) { return decimal(amount, this.places); }
  shown(amount) { return new Rational(amount.times(power(this.places)).nearest).over(power(this.places)); }
  gap(amount) { return this.shown(amount).sign ? this.money(amount) : `less than ${this.money(ONE.over(power(this.places)))}`; }
  ifAloneIsKnown(text) { return this.knowsAlone ? text : "(not in the certificate)"; }

  shareRows(parts) {
    const [amounts, alone] = [totals(parts, "amounts"), totals(parts, "alone")];
    const total = sum(amounts.values());
    const rows = [...amounts].map(([name, amount]) => [name, amount, alone.get(name)]);
    return [...rows, ["Total", total, sum(alone.values())]].map(([name, amount, own], k) => ({
      name,
      amount: this.money(amount),
      alone: this.ifAloneIsKnown(this.money(own)),
      gain: this.ifAloneIsKnown(this.money(amount.minus(own).signed(this.sign))),
      rate: percent(amount.minus(own).signed(this.sign), own),
      portion: percent(amount, total),
      last: k === rows.length,
    }));
  }

  accounts() {
    const [takings, surplus] = [totals(this.parts, "takings"), totals(this.parts, "surplus")];
    const payments = settle(surplus).map(([payer, payee, amount]) => ({ payer, payee, amount: this.money(amount) }));
    const accounts = [...this.amounts].map(([name, share]) => {
      const flows = [takings.get(name), greater(ZERO, surplus.get(name).signed(-1)), greater(ZERO, surplus.get(name))];
      const [own, receives, pays, due] = [...flows, share].map((amount) => this.shown(amount));
      const figures = { takings: own, receives, pays, rounding: due.minus(own).minus(receives).plus(pays), amount: due };
      return { name, ...Object.fromEntries(Object.entries(figures).map(([key, amount]) => [key, this.money(amount)])) };
    });
    const has_rounding = Boolean(this.unit) || accounts.some((row) => row.rounding !== this.money(ZERO));
    return { has_accounts: true, accounts, has_rounding, payments, has_payments: payments.length };
  }

  faults(part, label) {
    const said = part.hasCore ? {} : { no_core: true };
    if (part.leaving) {
      const { group, gain } = part.leaving;
      Object.assign(said, { group: groupInWords(part, group), one: group.length === 1, by: this.gap(gain) });
    }
    const gap = sum(part.amounts).minus(sum(part.shares));
    if (gap.sign) Object.assign(said, { sum: this.money(sum(part.amounts)), off: this.gap(gap.abs), over: gap.sign > 0 });
    return Object.keys(said).length ? [{ ...said, label }] : [];
  }

  table(rows, allowed) {
    const header = rows.next().value;
    const most = Math.max(FEWEST_ROWS, Math.min(allowed, Math.floor((allowed * INPUT_CELLS) / INPUT_ROWS / header.length)));
    const body = [];
    for (const row of rows) if (body.push(row) > most) break;
    const columns = header.map((title, k) => {
      const column = body.slice(0, most).map((row) => row[k]);
      const needed = column.map((cell) => (typeof cell === "string" ? null : placesOf(cell)));
      const least = ["Price", "Cost", "Profit", "Value"].includes(title) ? this.places : 0;
      const places = needed.reduce((a, b) => Math.max(a, b ?? 0), least);
      const figure = column.some((cell) => typeof cell !== "string");
      const cells = column.map((cell, r) => (needed[r] === null ? `${cell}` : decimal(cell, places)));
      return [title, ...cells].map((text) => ({ text, figure }));
    });
    const [head, ...lines] = columns[0].map((_, r) => columns.map((column) => column[r]));
    return { head, rows: lines.map((cells) => ({ cells })), cut: body.length > most };
  }

  details(part, label) {
    const most = Math.floor(INPUT_ROWS / this.parts.length);
    const plan = (part.served ?? []).map(([market, i, y, a]) => [market, part.game.players[i], y, a, y.times(a)]);
    const header = ["Market", "Served by", "Quantity", "Unit profit", "Profit"];
    return {
      label,
      faults: this.faults(part, label),
      shares: this.shareRows([part]),
      plan: plan.length ? [this.table([header, ...plan].values(), most)] : [],
      inputs: [this.table(part.game.rows(part.terms), most)],
    };
  }

  line(part, label) {
    const amounts = new Map(part.game.players.map((name, i) => [name, this.money(part.amounts[i])]));
    const names = this.amounts.size <= FEW_PLAYERS ? [...this.amounts.keys()] : [];
    const cells = names.map((name) => ({ name, amount: amounts.get(name) ?? "absent" }));
    return { label, cells, amount: this.money(sum(part.amounts)) };
  }

  fields() {
    const { parts, terms, labels } = this;
    const faults = parts.flatMap((part, k) => this.faults(part, labels[k] ?? ""));
    const risk = faults.length ? ZERO : parts.map((part) => part.risk()).reduce(greater);
    const ceiling = new Rational(-risk.signed(-1).times(power(this.places)).floor).over(power(this.places));
    const { title, currency, source, each, version, warnings = [], notes = [] } = terms;
    return {
      title, currency, source, each, version, notes,
      ...(parts.every((part) => part.takings.length) ? this.accounts() : {}),
      cost: this.sign < 0,
      doubts: warnings,
      faults: faults.slice(0, LISTED),
      more_faults: faults.length > LISTED ? `${faults.length - LISTED}` : "",
      warned: faults.length + warnings.length,
      stable: !faults.length && risk.sign <= 0,
      risk: risk.sign > 0 ? this.money(ceiling) : "",
      together: this.money(sum(totals(parts, "shares").values())),
      apart: this.ifAloneIsKnown(this.money(sum(totals(parts, "alone").values()))),
      shares: this.shareRows(parts),
      rational: parts.every((part) => part.concept === "nucleolus"),
      unit: this.unit ? this.money(this.unit) : "",
      inexact: parts.some((part) => part.amounts.some((amount) => this.shown(amount).compare(amount))),
      tie: parts.some((part) => part.terms.tie),
      few: this.amounts.size <= FEW_PLAYERS,
      players: [...this.amounts.keys()],
      lines: labels.map((label, k) => this.line(parts[k], label)),
      games: parts.map((part, k) => this.details(part, labels[k] ?? "")),
      fingerprint: fingerprint(parts, labels),
    };
  }
}
