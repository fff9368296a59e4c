// The report's check of itself. It catches a careless edit, and cannot catch one to this script.

// A page cannot read its own bytes, so this one compares what the browser made of them.
function ownContent() {
  const links = [...document.querySelectorAll(`a[href^="${LINK}"]`)];
  const stated = document.querySelectorAll('meta[name="exactpdg-terms"]');
  if (!links.length) throw new Fault("the page has no certificate in it");
  if (stated.length !== 1) throw new Fault("the report must state its terms once");
  const certificates = links.map((link) =>
    unpack(link.getAttribute("href").slice(LINK.length), "a certificate"),
  );
  return { certificates, packedTerms: stated[0].content, page: null };
}

function ownDifference(pages, alarm) {
  const shown = document.getElementById("checked");
  const above = document.createRange();
  above.setStart(document.body, 0);
  above.setEndBefore(shown ?? alarm);
  if (!shown || above.toString().trim() !== alarm.textContent) {
    return "something stands before page one";
  }
  const due = parsedPages(pages).outerHTML;
  if (shown.outerHTML === due) return null;
  return differenceOf(shown.outerHTML, due).replace(/^line \d+/, "one line");
}

function start() {
  const box = document.getElementById("formal-check");
  let alarm = document.getElementById("formal-alarm");
  if (!alarm) {
    alarm = element("p");
    document.body.prepend(alarm);
  }

  function reject(reason) {
    box.dataset.verdict = "rejected";
    box.className = "warning";
    box.replaceChildren(element("p", `Rejected: ${reason}.`));
    alarm.className = "warning";
    alarm.replaceChildren(
      element("b", "Do not sign."),
      ` This page failed its own check: ${reason}.`,
    );
  }

  function accept(outcomes) {
    const [{ concept, players, allocation }] = outcomes;
    const spelled = spellings(players);
    const item = (share, i) =>
      element("li", element("bdi", spelled.get(players[i])), `: ${share.replace(/\/1$/, "")}`);
    const rule =
      concept === "owen" ? "Owen's point, a stable split and not the nucleolus" : `the ${concept}`;
    const said = `Accepted. The shares are ${rule}. Page one and the inputs agree with them.`;
    box.dataset.verdict = "accepted";
    box.className = "success";
    box.replaceChildren(element("p", said));
    if (outcomes.length === 1) box.append(element("ul", ...allocation.map(item)));
    alarm.hidden = true;
  }

  function done({ verdict, reason, pages, outcomes }) {
    allow(Infinity); // the names below are few, and the worker had the budget
    if (verdict === "unchecked") {
      box.replaceChildren(element("p", notChecked(reason)));
      alarm.replaceChildren(words("banner.sent"));
      return;
    }
    const fault = verdict === "rejected" ? reason : ownDifference(pages, alarm);
    if (fault) reject(fault);
    else accept(outcomes);
  }

  const worker = check(ownContent, done);
  if (worker) alarm.replaceChildren("This page is checking itself. There is no verdict yet.");
}
