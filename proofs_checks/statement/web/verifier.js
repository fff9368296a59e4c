// The recipient's page: it takes a file, and draws the statement from what it has checked.

function start() {
  const [input, box, pages] = ["file", "verdict", "pages"].map((id) => document.getElementById(id));
  let worker = null;
  let latest = null;

  function say(verdict, heading, ...details) {
    if (verdict) box.dataset.verdict = verdict;
    else delete box.dataset.verdict;
    box.className = verdict === "accepted" ? "success" : "warning";
    box.replaceChildren(element("p", element("b", heading)), ...details);
  }

  function show(name, { verdict, reason, due, pairs, isCompared }) {
    const own = "The title, currency, unit, notes and warnings about reading are the sender's words.";
    const next = `Check your own figures in the inputs, then print this page and sign it. ${isCompared ? own : ""}`;
    if (verdict === "accepted") {
      const said = isCompared ? "The report shows the same figures as the statement below."
        : "Only the certificate was checked. No figure of the sender's page was compared with the statement below.";
      say(verdict, `Accepted: ${name}`, element("p", `The proof holds. ${said}`), element("p", next));
    } else if (verdict === "unchecked") {
      say(verdict, `Not checked: ${name}`, element("p", notChecked(reason)));
    } else {
      const details = due ? [differenceTable(pairs), element("p", "The statement below is what the certificate proves.")] : [];
      say(verdict, `Rejected: ${name}`, element("p", `Do not sign it: ${reason}.`), ...details);
    }
    pages.replaceChildren(...(due ? due.body.childNodes : []));
    document.body.classList.toggle("short", pages.querySelectorAll(".signatures div").length <= 4 && !pages.querySelector("#lines"));
  }

  async function open(file) {
    if (!file) return;
    latest = file;
    worker?.terminate();
    pages.replaceChildren();
    say(null, `Checking ${file.name}. There is no verdict yet.`);
    const text = file.size > 4 * LIMITS.bytes ? null : await file.text().catch(() => null);
    if (file !== latest) return;
    if (text === null) show(file.name, { verdict: "unchecked", reason: "the file is too large, or cannot be read" });
    else worker = check(/^\s*</.test(text) ? parsed(text) : text, (outcome) => show(file.name, outcome));
  }

  say(null, "Nothing has been checked yet.");
  input.addEventListener("change", () => open(input.files[0]));
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
}
