// The table of shares, and that of each game's line, as in shares.py.

const FEW_PLAYERS = 8;
const ENERGY_PLACES = 3;

const withTotal = (figures) => [...figures.values(), sum(figures.values())];
const printed = (figures, money) => figures.map((figure) => plain(money.format(figure)));
const percentCell = (part, total) => (total.sign ? plain(percent(part, total)) : say("no_percent"));

// The decimals that the figures have, up to three, or more where they are tiny.
function energyFormat(figures) {
  const most = Math.max(ENERGY_PLACES, Money.fitting(figures).places);
  const needed = figures.map((figure) => Math.min(placesOf(figure) ?? most, most));
  return new Money(needed.reduce((a, b) => Math.max(a, b)));
}

function energyColumns(sums) {
  const surplus = withTotal(totals(sums.parts, (part) => part.meters.surplus));
  const need = withTotal(totals(sums.parts, (part) => part.meters.need));
  const energy = energyFormat([...surplus, ...need]);
  return [
    column(say("column.surplus"), printed(surplus, energy)),
    column(say("column.need"), printed(need, energy)),
  ];
}

function gainColumns({ sense, money }, sums) {
  const alone = withTotal(sums.alone);
  const gains = withTotal(sums.gains);
  const columns = [
    column(say(`column.alone.${sense}`), printed(alone, money)),
    column(say(`column.gain.${sense}`), printed(gains, money)),
  ];
  if (alone.some(isNonzero)) {
    columns.push(
      column(
        say(`column.rate.${sense}`),
        gains.map((gain, k) => percentCell(gain, alone[k])),
      ),
    );
  }
  return columns;
}

function shareTables(summary, sums) {
  const amounts = withTotal(sums.amounts);
  const title = say(summary.isCommunity ? "column.member" : "column.name");
  const columns = [
    column(title, [...sums.names.map((player) => summary.player(player)), say("total")], "names"),
    column(say(`column.amount.${summary.sense}`), printed(amounts, summary.money), "due"),
  ];
  if (summary.isCommunity) columns.push(...energyColumns(sums));
  else if (sums.alone.size) columns.push(...gainColumns(summary, sums));
  const total = amounts.at(-1);
  if (total.sign) {
    columns.push(
      column(
        say("column.portion"),
        amounts.map((own) => percentCell(own, total)),
      ),
    );
  }
  return fitted(table(columns, "cards shares"));
}

// A row for each game.
function lineTables(summary) {
  const { money, parts } = summary;
  const columns = [
    column(
      claimed(summary.terms.each),
      summary.labels.map((label) => summary.label(label)),
      "names",
    ),
  ];
  if (summary.names.length <= FEW_PLAYERS) {
    for (const player of summary.names) {
      const amounts = parts.map((part) => part.amounts[part.game.players.indexOf(player)]);
      const cells = amounts.map((amount) => (amount ? plain(money.format(amount)) : say("absent")));
      columns.push(column(summary.player(player), cells));
    }
  }
  columns.push(
    column(
      say("total"),
      printed(
        parts.map((part) => sum(part.amounts)),
        money,
      ),
      "due",
    ),
  );
  return fitted(table(columns, "cards dense"));
}
