// Who pays whom, and each player's account, as in accounts.py.

function paymentBlocks(summary, sums) {
  const blocks = [heading(2, say("payments"))];
  const items = sums.payments.map(({ payer, payee, amount }) =>
    say("payment", {
      payer: summary.player(payer),
      payee: summary.player(payee),
      amount: strong(summary.money.format(amount)),
    }),
  );
  blocks.push(items.length ? itemList(items, "payments") : paragraph([say("payments.none")]));
  if (sums.parts.some((part) => part.terms.tie)) {
    blocks.push(paragraph([claimed(words("tie"))], "aside"));
  }
  return blocks;
}

function accountBlocks(summary, sums, headingStyle = "") {
  const accounts = sums.names.map((player) => sums.account(player, summary.money));
  const cells = (key) =>
    printed(
      accounts.map((account) => account[key]),
      summary.money,
    );
  const columns = [
    column(
      say("column.name"),
      sums.names.map((player) => summary.player(player)),
      "names",
    ),
    column(say("column.takings"), cells("takings")),
    column(say("column.receives"), cells("receives")),
    column(say("column.pays"), cells("pays")),
  ];
  const sentences = [say("takings")];
  if (accounts.some((account) => isNonzero(account.rounding))) {
    if (summary.unit) {
      const cash = accounts.map(({ amount, rounding }) => amount.minus(rounding));
      columns.push(column(say("column.cash"), printed(cash, summary.money)));
      sentences.push(say("takings.rounded", { unit: exactly(summary.unit) }));
    } else {
      sentences.push(say("takings.printed"));
    }
    columns.push(column(say("column.rounding"), cells("rounding")));
  }
  columns.push(column(say("column.due"), cells("amount"), "due"));
  return [
    heading(2, say("accounts"), headingStyle),
    ...fitted(table(columns, "cards")),
    paragraph(sentences, "aside"),
  ];
}
