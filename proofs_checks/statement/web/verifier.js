// The recipient's page: it takes a file, and draws the statement from what it has checked.

const STYLES = { accepted: "success", rejected: "warning", unchecked: "warning" };
// Base64 and the pages make a report longer than its certificates, but not by this much.
const REPORT_GROWTH = 2;

function whatWasCompared({ isCompared, hasPage }) {
  if (isCompared) return "The proof holds, and the report begins with exactly the pages below.";
  if (!hasPage) return "The proof holds. The pages below were drawn from it.";
  return (
    "The proof holds. The report claims an earlier release: " +
    "each amount and payment below was found " +
    "in its text, and the rest of it was not compared."
  );
}

function start() {
  const input = document.getElementById("file");
  const box = document.getElementById("verdict");
  const shown = document.getElementById("pages");
  let worker = null;
  let latest = null;

  function announce(verdict, title, ...details) {
    if (verdict) box.dataset.verdict = verdict;
    else delete box.dataset.verdict;
    box.className = STYLES[verdict] ?? "pending";
    box.replaceChildren(element("p", element("b", title), " ", ...details));
  }

  function advise(text) {
    const advice = element("p", text);
    advice.className = "on-screen";
    box.append(advice);
  }

  function show(file, outcome) {
    const { verdict, reason, pages } = outcome;
    const name = visible(file.name);
    if (verdict === "accepted") {
      announce(verdict, `Accepted: ${name}.`, whatWasCompared(outcome));
      if (outcome.outcomes[0].concept === "owen") box.firstChild.append(" ", words("owen"));
      advise(
        "Compare your own figures under “Inputs, as read” with your books. " +
          "Then print this page, and sign that.",
      );
    } else if (verdict === "unchecked") {
      announce(verdict, `Not checked: ${name}.`, notChecked(reason));
    } else {
      announce(verdict, `Rejected: ${name}.`, `Do not sign it: ${reason}.`);
      if (pages) box.append(element("p", "The pages below are what its certificate proves."));
    }
    if (pages && verdict !== "unchecked") shown.replaceChildren(parsedPages(pages));
  }

  async function open(file) {
    if (!file) return;
    latest = file;
    worker?.terminate();
    shown.replaceChildren();
    announce(null, `Checking ${visible(file.name)}.`, "There is no verdict yet.");
    const isTooLarge = file.size > REPORT_GROWTH * LIMITS.bytes;
    const text = isTooLarge ? null : await file.text().catch(() => null);
    if (file !== latest) return;
    if (text === null) {
      show(file, { verdict: "unchecked", reason: "the file is too large, or cannot be read" });
    } else {
      worker = check(
        () => contentOf(text),
        (outcome) => show(file, outcome),
      );
    }
  }

  announce(null, "Nothing has been checked yet.");
  input.addEventListener("change", () => open(input.files[0]));
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
}
