// The kinds of game, as in proofs_checks/games. A group is a rising list of players.

// Numbers stay text, so that no digit is lost.
function parseExactly(source) {
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.]*/g;
  return JSON.parse(source.replace(token, (found) => (found[0] === '"' ? found : `"${found}"`)));
}

const readRow = (row) => row.map(Rational.read);

function readNames(given, count) {
  const names = given ?? range(count).map((k) => `${k + 1}`);
  if (new Set(names.filter((name) => typeof name === "string")).size !== count || names.length !== count) {
    throw new Fault("the names in the game are not all different");
  }
  return names;
}

// A coalition is written as "1-3,7", or as its mask: "0x47".
function readGroup(text, n) {
  const players = range(n);
  let group = [];
  if (text.startsWith("0x")) {
    const mask = BigInt(text);
    group = players.filter((i) => (mask >> BigInt(i)) & 1n);
  } else {
    for (const run of text.split(",")) {
      const [first, last = first] = run.split("-").map(Number);
      const isRising = (group.at(-1) ?? -1) + 1 < first && first <= last && last <= n;
      if (!isRising) throw new Fault("a group is not a rising list of players");
      group.push(...players.slice(first - 1, last));
    }
  }
  if (!group.length) throw new Fault("a group has no members");
  return group;
}

function readPlan(given, products) {
  return Object.entries(given).map(([key, amount]) => {
    if (!/^[1-9]\d*$/.test(key) || Number(key) > products) throw new Fault("a plan names no product");
    return [Number(key) - 1, Rational.read(amount)];
  });
}

// `valueSteps` is the work of one `value`, and null if that would take a linear program.
class Game {
  sign = 1;
  valueSteps = null;
  alone(player) { return this.valueSteps === null ? null : this.value([player]); }
  served() { return null; }
}

class Table extends Game {
  constructor(given) {
    super();
    this.values = given.values;
    this.players = readNames(given.players, Math.log2(given.values.length + 1));
    this.sign = given.sense === "cost" ? -1 : 1;
    this.valueSteps = 1;
  }

  value(group) {
    return Rational.read(this.values[group.reduce((mask, i) => mask + 2 ** i, 0) - 1]).signed(this.sign);
  }
}

// A recipe is a list of [resource, amount]. An endowment has an amount for each resource.
class Technology extends Game {
  constructor(players, recipes, prices, endowments) {
    super();
    Object.assign(this, { players, recipes, prices, endowments, technology: this });
  }

  static read(given) {
    const uses = given.technology.map(readRow);
    const recipes = uses[0].map((_, k) => uses.map((row, r) => [r, row[k]]));
    const players = readNames(given.players, given.endowments.length);
    return new Technology(players, recipes, readRow(given.prices), given.endowments.map(readRow));
  }

  stock(group) {
    return this.endowments[0].map((_, r) => sum(group.map((i) => this.endowments[i][r])));
  }

  // What a feasible plan earns.
  revenue(group, plan) {
    const left = this.stock(group);
    for (const [product, made] of plan) {
      if (made.sign < 0) throw new Fault("a plan makes a negative amount");
      for (const [r, amount] of this.recipes[product]) left[r] = left[r].minus(made.times(amount));
    }
    if (left.some((amount) => amount.sign < 0)) throw new Fault("a plan overdraws a resource");
    return sum(plan.map(([product, made]) => this.prices[product].times(made)));
  }

  // The group's value, where feasible prices show that its plan is the best.
  provedValue(group, best) {
    const prices = readRow(best.prices);
    const earned = this.revenue(group, readPlan(best.plan, this.prices.length));
    const cost = (recipe) => sum(recipe.map(([r, amount]) => prices[r].times(amount)));
    if (prices.some((price) => price.sign < 0)) throw new Fault("a resource has a negative price");
    if (this.recipes.some((recipe, k) => cost(recipe).compare(this.prices[k]) < 0)) {
      throw new Fault("the prices undervalue a product");
    }
    if (!cost([...this.stock(group).entries()]).equals(earned)) {
      throw new Fault("the prices do not show a plan to be the best");
    }
    return earned;
  }
}

class Markets extends Game {
  constructor(given) {
    super();
    this.profit = given.profit.map((row) => readRow(row).map((margin) => greater(margin, ZERO)));
    this.demand = given.demand.map(readRow);
    this.players = readNames(given.players, this.profit.length);
    this.markets = readNames(given.markets, this.profit[0].length);
    this.capacity = this.players.map((_, i) => given.capacity?.[i] ?? null).map((q) => q && Rational.read(q));
    if (this.hasRoom()) this.valueSteps = this.players.length * this.markets.length;
  }

  hasRoom() {
    if (!this.capacity.some(Boolean)) return true;
    const load = this.players.map(() => ZERO);
    for (const j of range(this.markets.length)) {
      let behind = ZERO;
      for (const i of range(load.length).sort((a, b) => this.profit[a][j].compare(this.profit[b][j]) || b - a)) {
        behind = behind.plus(this.demand[i][j]);
        if (this.profit[i][j].sign) load[i] = load[i].plus(behind);
      }
    }
    return this.capacity.every((most, i) => !most || most.compare(load[i]) >= 0);
  }

  value(group) {
    const best = (j) => group.map((i) => this.profit[i][j]).reduce(greater);
    return sum(this.markets.map((_, j) => best(j).times(sum(group.map((i) => this.demand[i][j])))));
  }

  alone(i) {
    let left = this.capacity[i] ?? sum(this.demand[i]);
    return sum(range(this.markets.length).sort((a, b) => this.profit[i][b].compare(this.profit[i][a])).map((j) => {
      const served = lesser(left, this.demand[i][j]);
      left = left.minus(served);
      return served.times(this.profit[i][j]);
    }));
  }

  get technology() {
    const n = this.players.length;
    const unlimited = sum(this.demand.flat()).plus(ONE);
    const recipes = range(n).flatMap((i) => this.markets.map((_, j) => [[i, ONE], [n + j, ONE]]));
    const owned = (most, i) => [...range(n).map((r) => (r === i ? most ?? unlimited : ZERO)), ...this.demand[i]];
    return new Technology(this.players, recipes, this.profit.flat(), this.capacity.map(owned));
  }

  // The formal checker does not always read this plan, so it is checked here.
  served(owen, total) {
    const m = this.markets.length;
    const plan = readPlan(owen.plan, this.players.length * m);
    if (this.technology.revenue(range(this.players.length), plan).compare(total)) {
      throw new Fault("the plan does not earn the total");
    }
    const served = [];
    for (const [product, quantity] of plan) {
      const player = Math.floor(product / m);
      const place = product % m;
      if (quantity.sign) served.push({ place, player, quantity, margin: this.profit[player][place] });
    }
    return served.sort((a, b) => a.place - b.place || a.player - b.player);
  }
}

class Netting extends Game {
  constructor(given) {
    super();
    this.net = given.net.map(readRow);
    this.players = readNames(given.players, this.net.length);
    this.periods = readNames(given.periods, this.net[0].length);
    this.profit = readRow(Array.isArray(given.profit) ? given.profit : this.periods.map(() => given.profit));
    this.valueSteps = this.players.length * this.periods.length;
  }

  alone() { return ZERO; }

  value(group) {
    return sum(this.profit.map((profit, t) => profit.times(this.matched(group, t))));
  }

  matched(group, period) {
    const readings = group.map((i) => this.net[i][period]);
    const surplus = sum(readings.filter((reading) => reading.sign > 0));
    const need = sum(readings.filter((reading) => reading.sign < 0)).abs;
    return lesser(surplus, need);
  }
}

const KINDS = new Map([
  ["netting", (given) => new Netting(given)],
  ["explicit", (given) => new Table(given)],
  ["linear-production", Technology.read],
  ["production-distribution", (given) => new Markets(given)],
]);
