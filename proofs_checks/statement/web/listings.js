// Each kind of game's inputs, as in listings.py. A cell is a figure, or a text.

const ROWS = 5000;
const CELLS = 50000;
const FEWEST_ROWS = 31;

const quantityCell = (amount) => ({ amount });
const moneyCell = (amount, isClaimed = false) => ({ amount, isMoney: true, isClaimed });
const titlesOf = (...keys) => keys.map((key) => say(`column.${key}`));

// All its figures get the same decimals. One that is no decimal stays a fraction.
function listedColumn(summary, title, cells) {
  const figures = cells.filter((cell) => cell.amount);
  let places = figures.reduce((most, { amount }) => Math.max(most, placesOf(amount) ?? 0), 0);
  if (figures.some((figure) => figure.isMoney)) places = Math.max(places, summary.money.places);
  const texts = cells.map((cell) => {
    if (!cell.amount) return cell;
    return span(exactly(cell.amount, places), cell.isClaimed ? "claimed" : "plain");
  });
  return column(title, texts, figures.length ? "figures" : "names");
}

function listing(summary, titles, rows) {
  const count = summary.parts.length;
  const most = Math.max(
    FEWEST_ROWS,
    Math.floor(Math.min(ROWS / count, CELLS / count / titles.length)),
  );
  const taken = [];
  for (const row of rows) {
    taken.push(row);
    if (taken.length > most) break;
  }
  const shown = taken.slice(0, most);
  const columns = titles.map((title, k) =>
    listedColumn(
      summary,
      title,
      shown.map((row) => row[k]),
    ),
  );
  const blocks = fitted(table(columns, "dense"));
  if (taken.length > most) blocks.push(paragraph([say("inputs.cut")]));
  return blocks;
}

function planListing(summary, { game, served }) {
  const rows = served.map(({ place, player, quantity, margin }) => [
    summary.market(game.markets[place]),
    summary.player(game.players[player]),
    quantityCell(quantity),
    moneyCell(margin),
    moneyCell(quantity.times(margin)),
  ]);
  return listing(summary, titlesOf("market", "server", "quantity", "unit_profit", "profit"), rows);
}

// The terms may add a price for each market, and the losses that the game counts as 0.
function marketListing(summary, { game, terms }) {
  const m = game.markets.length;
  const losses = terms.losses ?? {};
  const prices = terms.price && readRow(terms.price);
  const titles = titlesOf("player", "market", "demand");
  if (prices && prices.length !== m) {
    throw new Fault("the report does not have a price for each market");
  }
  if (prices) titles.push(...titlesOf("price", "cost"));
  titles.push(...titlesOf("unit_profit"));
  const isLimited = game.capacity.some(Boolean);
  if (isLimited) titles.push(...titlesOf("capacity"));

  function row(i, j) {
    let margin = game.profit[i][j];
    if (!margin.sign) margin = lesser(ZERO, Rational.read(losses[i * m + j + 1] ?? "0"));
    const cells = [
      summary.player(game.players[i]),
      summary.market(game.markets[j]),
      quantityCell(game.demand[i][j]),
    ];
    if (prices) cells.push(moneyCell(prices[j], true), moneyCell(prices[j].minus(margin), true));
    cells.push(moneyCell(margin, margin.sign < 0));
    if (isLimited) cells.push(game.capacity[i] ? quantityCell(game.capacity[i]) : say("unlimited"));
    return cells;
  }

  function* rows() {
    for (const i of range(game.players.length)) {
      const used = range(m).filter((j) => game.demand[i][j].sign || game.profit[i][j].sign);
      if (!used.length) used.push(0); // so that every player is listed
      for (const j of used) yield row(i, j);
    }
  }

  const blocks = listing(summary, titles, rows());
  if (prices || Object.keys(losses).length) {
    blocks.push(paragraph([say("inputs.claimed")], "aside"));
  }
  return blocks;
}

function* groupsOf(size, n, first = 0) {
  if (!size) {
    yield [];
    return;
  }
  for (let i = first; i <= n - size; i++) {
    for (const rest of groupsOf(size - 1, n, i + 1)) yield [i, ...rest];
  }
}

// Listed weights are those of the proper groups, in binary order.
function tableListing(summary, { game, weights }) {
  const players = game.players.map((player) => summary.player(player));
  const titles = titlesOf("coalition", `value.${summary.sense}`);
  if (weights) titles.push(...titlesOf("weight"));

  function* rows() {
    for (let size = 1; size <= players.length; size++) {
      for (const group of groupsOf(size, players.length)) {
        const mask = maskOf(group);
        const members = joined(
          group.map((i) => players[i]),
          " + ",
        );
        const cells = [members, moneyCell(game.value(group).signed(game.sign))];
        if (weights) {
          cells.push(size < players.length ? quantityCell(weights[mask - 1]) : plain(""));
        }
        yield cells;
      }
    }
  }

  return listing(summary, titles, rows());
}

function technologyListing(summary, { game }) {
  function* rows() {
    for (const [k, recipe] of game.recipes.entries()) {
      const used = recipe.map(([, amount]) => quantityCell(amount));
      yield [say("product_uses", { number: `${k + 1}` }), ...used, moneyCell(game.prices[k])];
    }
    for (const [i, owned] of game.endowments.entries()) {
      yield [
        say("player_owns", { player: summary.player(game.players[i]) }),
        ...owned.map(quantityCell),
        plain(""),
      ];
    }
  }

  const titles = game.endowments[0].map((_, r) => say("column.resource", { number: `${r + 1}` }));
  return listing(summary, [plain(""), ...titles, say("column.price")], rows());
}

// A row for each unit profit, or one row for all if there are many.
function tariffRows(tariffs) {
  const row = (title, alike) => [
    title,
    quantityCell(sum(alike.map(({ periods }) => whole(periods)))),
    quantityCell(sum(alike.map(({ matched }) => matched))),
    moneyCell(sum(alike.map(({ profit, matched }) => profit.times(matched)))),
  ];
  if (tariffs.length <= LISTED) {
    return tariffs.map((tariff) => row(plain(exactly(tariff.profit)), [tariff]));
  }
  const profits = tariffs.map(({ profit }) => profit);
  const least = exactly(profits.reduce(lesser));
  const most = exactly(profits.reduce(greater));
  return [row(say("range", { least, most }), tariffs)];
}

function nettingListing(summary, { game, meters }) {
  const { periods } = game;
  const gaps = {
    count: counted(periods.length),
    first: named(periods[0]),
    last: named(periods.at(-1)),
  };
  const rows = game.players.map((player, i) => {
    const sums = [
      meters.surplus[i],
      meters.need[i],
      whole(meters.surplusPeriods[i]),
      whole(meters.needPeriods[i]),
    ];
    return [summary.player(player), ...sums.map(quantityCell)];
  });
  return [
    paragraph([say(periods.length === 1 ? "periods.one" : "periods.several", gaps)]),
    ...listing(
      summary,
      titlesOf("member", "surplus", "need", "surplus_periods", "need_periods"),
      rows,
    ),
    ...listing(
      summary,
      titlesOf("tariff", "periods", "matched", "gain.profit"),
      tariffRows(meters.tariffs),
    ),
  ];
}

function inputListing(summary, part) {
  if (part.game instanceof Markets) return marketListing(summary, part);
  if (part.game instanceof Table) return tableListing(summary, part);
  if (part.game instanceof Technology) return technologyListing(summary, part);
  return nettingListing(summary, part);
}
