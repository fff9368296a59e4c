// The kinds of game, as in proofs_checks/games. A group is a rising list of players.

// Numbers stay text, so that no digit is lost.
function parseExactly(source) {
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.]*/g;
  return JSON.parse(source.replace(token, (found) => (found[0] === '"' ? found : `"${found}"`)));
}

const readRow = (row) => row.map(Rational.read);

function readNames(given, count) {
  const names = given ?? range(count).map((k) => `${k + 1}`);
  const strings = names.filter((name) => typeof name === "string");
  if (names.length !== count || new Set(strings).size !== count) {
    throw new Fault("the names in the game are not all different");
  }
  return names;
}

function groupOfMask(text, players) {
  const mask = BigInt(text);
  return players.filter((i) => (mask >> BigInt(i)) & 1n);
}

function groupOfRuns(text, players) {
  const group = [];
  for (const run of text.split(",")) {
    const [first, last = first] = run.split("-").map(Number);
    const end = group.length ? group.at(-1) + 1 : 0;
    const isRising = end < first && first <= last && last <= players.length;
    if (!isRising) throw new Fault("a group is not a rising list of players");
    group.push(...players.slice(first - 1, last));
  }
  return group;
}

// Only for a table, whose few players fit a number.
const maskOf = (group) => group.reduce((mask, i) => mask + 2 ** i, 0);

// A coalition is written as "1-3,7", or as its mask: "0x47".
function readGroup(text, n) {
  const players = range(n);
  const group = text.startsWith("0x") ? groupOfMask(text, players) : groupOfRuns(text, players);
  if (!group.length) throw new Fault("a group has no members");
  return group;
}

// A list of [product, amount], with products counted from 0.
function readPlan(given, products) {
  return Object.entries(given).map(([key, amount]) => {
    const isProduct = /^[1-9]\d*$/.test(key) && Number(key) <= products;
    if (!isProduct) throw new Fault("a plan names no product");
    return [Number(key) - 1, Rational.read(amount)];
  });
}

// `valueSteps` is the work of one `value`, and null if that would take a linear program.
class Game {
  sign = 1;
  valueSteps = null;

  alone(player) {
    return this.valueSteps === null ? null : this.value([player]);
  }

  served() {
    return null;
  }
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
    const written = this.values[maskOf(group) - 1];
    return Rational.read(written).signed(this.sign);
  }
}

// A recipe is a list of [resource, amount]. An endowment has an amount for each resource.
class Technology extends Game {
  constructor(players, recipes, prices, endowments) {
    super();
    this.players = players;
    this.recipes = recipes;
    this.prices = prices;
    this.endowments = endowments;
    this.technology = this;
  }

  static read(given) {
    const uses = given.technology.map(readRow);
    const recipeOf = (product) => uses.map((row, resource) => [resource, row[product]]);
    const recipes = uses[0].map((_, product) => recipeOf(product));
    const players = readNames(given.players, given.endowments.length);
    return new Technology(players, recipes, readRow(given.prices), given.endowments.map(readRow));
  }

  // What the group owns of each resource.
  stock(group) {
    const owned = (resource) => sum(group.map((i) => this.endowments[i][resource]));
    return this.endowments[0].map((_, resource) => owned(resource));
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
    const stockWorth = cost([...this.stock(group).entries()]);
    if (!stockWorth.equals(earned)) {
      throw new Fault("the prices do not show a plan to be the best");
    }
    return earned;
  }
}

// `profit` (α) and `demand` (d) are by player, then market. An unlimited capacity is null.
class Markets extends Game {
  constructor(given) {
    super();
    this.profit = given.profit.map((row) => readRow(row).map((margin) => greater(margin, ZERO)));
    this.demand = given.demand.map(readRow);
    this.players = readNames(given.players, this.profit.length);
    this.markets = readNames(given.markets, this.profit[0].length);
    this.capacity = this.players.map((_, i) => {
      const written = given.capacity?.[i];
      return written ? Rational.read(written) : null;
    });
    if (this.hasRoom()) this.valueSteps = this.players.length * this.markets.length;
  }

  // The ranking of docs/certificate.md, from its end: in a tie, the later player comes first.
  worstFirst(market) {
    const byProfit = (a, b) => this.profit[a][market].compare(this.profit[b][market]);
    return range(this.players.length).sort((a, b) => byProfit(a, b) || b - a);
  }

  // Whether the game is uncapacitated: each player could serve all the demand that it can lead.
  hasRoom() {
    if (!this.capacity.some(Boolean)) return true;
    const load = this.players.map(() => ZERO);
    for (const j of range(this.markets.length)) {
      let behind = ZERO;
      for (const i of this.worstFirst(j)) {
        behind = behind.plus(this.demand[i][j]);
        if (this.profit[i][j].sign) load[i] = load[i].plus(behind);
      }
    }
    return this.capacity.every((most, i) => !most || most.compare(load[i]) >= 0);
  }

  // Equation (3): in each market, the best member serves the whole group.
  value(group) {
    const earnings = this.markets.map((_, j) => {
      const best = group.map((i) => this.profit[i][j]).reduce(greater);
      const demand = sum(group.map((i) => this.demand[i][j]));
      return best.times(demand);
    });
    return sum(earnings);
  }

  // On its own, a player serves its best markets first.
  alone(player) {
    const profit = this.profit[player];
    const demand = this.demand[player];
    const bestFirst = range(this.markets.length).sort((a, b) => profit[b].compare(profit[a]));
    let left = this.capacity[player] ?? sum(demand);
    let earned = ZERO;
    for (const j of bestFirst) {
      const served = lesser(left, demand[j]);
      left = left.minus(served);
      earned = earned.plus(served.times(profit[j]));
    }
    return earned;
  }

  // Lemma 1. Product (i, j) uses a unit of i's capacity and a unit of j's demand.
  get technology() {
    const n = this.players.length;
    const unlimited = sum(this.demand.flat()).plus(ONE);
    const recipes = [];
    const endowments = [];
    for (const i of range(n)) {
      for (const j of this.markets.keys()) {
        recipes.push([
          [i, ONE],
          [n + j, ONE],
        ]);
      }
      const capacities = range(n).map(() => ZERO);
      capacities[i] = this.capacity[i] ?? unlimited;
      endowments.push([...capacities, ...this.demand[i]]);
    }
    return new Technology(this.players, recipes, this.profit.flat(), endowments);
  }

  // The formal checker does not always read this plan, so it is checked here.
  served(owen, total) {
    const m = this.markets.length;
    const plan = readPlan(owen.plan, this.players.length * m);
    const earned = this.technology.revenue(range(this.players.length), plan);
    if (earned.compare(total) !== 0) {
      throw new Fault("the plan does not earn the total");
    }
    const served = [];
    for (const [product, quantity] of plan) {
      const player = Math.floor(product / m);
      const place = product % m;
      if (quantity.sign) {
        served.push({ place, player, quantity, margin: this.profit[player][place] });
      }
    }
    return served.sort((a, b) => a.place - b.place || a.player - b.player);
  }
}

// `net` is by member, then period. `profit` is by period.
class Netting extends Game {
  constructor(given) {
    super();
    this.net = given.net.map(readRow);
    this.players = readNames(given.players, this.net.length);
    this.periods = readNames(given.periods, this.net[0].length);
    const isByPeriod = Array.isArray(given.profit);
    this.profit = readRow(isByPeriod ? given.profit : this.periods.map(() => given.profit));
    this.valueSteps = this.players.length * this.periods.length;
  }

  alone() {
    return ZERO;
  }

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
