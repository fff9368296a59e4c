// The report's check of itself. It catches a careless edit, and cannot catch one to this script.

function start() {
  const [box, alarm] = ["formal-check", "formal-alarm"].map((id) => document.getElementById(id));
  check(document, ({ verdict, reason, pairs, outcomes, isCompared }) => {
    if (verdict === "unchecked") {
      box.replaceChildren(element("p", notChecked(reason)));
    } else if (verdict === "rejected" || !isCompared) {
      box.dataset.verdict = "rejected";
      const table = pairs.length ? [differenceTable(pairs)] : [];
      box.replaceChildren(element("p", `Rejected: ${reason ?? "the report's terms are missing"}.`), ...table);
      alarm.replaceChildren(element("b", "Do not sign."), " This page failed its own check. See Checks, below.");
    } else {
      const [{ concept, players, allocation }] = outcomes;
      const item = (share, i) => element("li", element("bdi", players[i]), `: ${share.replace(/\/1$/, "")}`);
      const list = outcomes.length === 1 ? [element("ul", ...allocation.map(item))] : [];
      const said = `Accepted. The shares are the ${concept}, and page one and the inputs agree with them.`;
      box.dataset.verdict = "accepted";
      box.className = "success";
      box.replaceChildren(element("p", said), ...list);
      alarm.hidden = true;
    }
  });
}
