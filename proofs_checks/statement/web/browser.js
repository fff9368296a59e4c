// A report as data, and how its pages differ from those that its certificates give.

const LINK = "data:application/json;base64,";
const SECTIONS = ["statement", "inputs"];
const BLOCKS = ["TR", "P", "LI", "H1", "H2", "H3", "DIV"];
const [QUICK_BYTES, QUICK_MILLIONS] = [100000, 2];
const OWN_SOURCE = globalThis.document?.currentScript.textContent;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// A parsed document has no window, so nothing in it runs or loads.
const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

function decoded(packed) {
  const characters = atob(packed);
  const bytes = new Uint8Array(characters.length).map((_, k) => characters.charCodeAt(k));
  return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}

function contentOf(page) {
  const links = [...page.querySelectorAll(`a[href^="${LINK}"]`)];
  const terms = [...page.querySelectorAll('meta[name="exactpdg-terms"]')];
  if (!links.length) throw new Fault("the page has no certificate in it");
  if (terms.length !== 1 && (terms.length || links.length > 1 || page.querySelector("section#inputs"))) {
    throw new Fault("the report must state its terms once");
  }
  return {
    certificates: links.map((link) => decoded(link.getAttribute("href").slice(LINK.length))),
    terms: terms.length ? decoded(terms[0].content) : null,
  };
}

// Each row or paragraph of a section: its text, and its markup.
function linesOf(page, id) {
  const sections = page.querySelectorAll(`section[id="${id}"]`);
  const lines = [["", ""]];
  function visit(node) {
    if (BLOCKS.includes(node.nodeName)) lines.push(["", ""]);
    const line = lines.at(-1);
    if (node.nodeType === Node.TEXT_NODE) {
      line[0] += node.data;
      line[1] += node.data;
    } else if (node.nodeType === Node.ELEMENT_NODE) {
      line[0] += ["TD", "TH"].includes(node.nodeName) ? " " : "";
      line[1] += JSON.stringify([node.nodeName, [...node.attributes].map(({ name, value }) => [name, value]).sort()]);
      node.childNodes.forEach(visit);
    }
  }
  if (sections.length === 1) visit(sections[0]);
  return lines.map((line) => line.map((text) => text.replace(/\s+/g, " ").trim()));
}

function hasFiguresAbove(page) {
  const above = page.createRange();
  above.setStart(page.body, 0);
  above.setEndBefore(page.getElementById("statement") ?? page.body.firstChild);
  return /\d/.test(above.toString());
}

// Pairs of what the report shows and what it should, once their common start and end are set aside.
function differences(page, due) {
  return SECTIONS.flatMap((id) => {
    const [shown, own] = [linesOf(page, id), linesOf(due, id)];
    while (shown.length && own.length && shown.at(-1)[1] === own.at(-1)[1]) [shown, own].forEach((lines) => lines.pop());
    const pairs = range(Math.max(shown.length, own.length)).map((k) => [shown[k] ?? ["", ""], own[k] ?? ["", ""]]);
    return pairs.filter(([theirs, ours]) => theirs[1] !== ours[1])
      .map(([theirs, ours]) => [theirs[0] === ours[0] ? `${theirs[0]} (with other markup)` : theirs[0], ours[0]]);
  }).concat(hasFiguresAbove(page) ? [["figures above page one", ""]] : []);
}

function differenceTable(pairs) {
  const row = (tag, cells) => element("tr", ...cells.map((text) => element(tag, text || "(nothing)")));
  const more = pairs.length > 20 ? [row("td", [`and ${pairs.length - 20} more`, " "])] : [];
  const header = element("thead", row("th", ["The report shows", "The certificate gives"]));
  return element("table", header, element("tbody", ...pairs.slice(0, 20).map((pair) => row("td", pair)), ...more));
}

// A small check runs at once, and any other on a worker, so that the page stays responsive.
// The result stops it.
function examineInTime(content, done) {
  const size = content.certificates.reduce((total, written) => total + written.length, 0);
  const stopped = () => done({ verdict: "unchecked", reason: "this browser stopped it" });
  if (size > LIMITS.bytes) {
    done({ verdict: "unchecked", reason: `a page takes up to ${LIMITS.bytes / 1e6} MB of certificates` });
    return null;
  }
  const millions = Math.min(QUICK_MILLIONS, LIMITS.millions);
  const quick = size <= QUICK_BYTES && examine({ ...content, millions });
  if (quick && (quick.verdict !== "unchecked" || millions === LIMITS.millions)) {
    done(quick);
    return null;
  }
  const worker = new Worker(URL.createObjectURL(new Blob([OWN_SOURCE], { type: "text/javascript" })));
  worker.onerror = stopped;
  worker.onmessage = ({ data }) => {
    worker.terminate();
    done(data);
  };
  worker.postMessage({ ...content, millions: LIMITS.millions });
  return worker;
}

// `source` is a report, as a document, or the text of a certificate.
function check(source, done) {
  try {
    const content = typeof source === "string" ? { certificates: [source], terms: null } : contentOf(source);
    return examineInTime(content, (outcome) => {
      const due = outcome.pages && parsed(outcome.pages);
      const isCompared = content.terms !== null;
      const pairs = due && isCompared ? differences(source, due) : [];
      const rejection = { verdict: "rejected", reason: "the report does not show what its certificate gives" };
      done({ ...outcome, ...(pairs.length ? rejection : {}), due, pairs, isCompared });
    });
  } catch (error) {
    done({ verdict: "rejected", reason: error instanceof Fault ? error.message : "the file is damaged", pairs: [] });
    return null;
  }
}

const notChecked = (reason) => `This check has not run: ${reason}. Run exactpdg check on the file instead.`;

if (globalThis.document) start();
else globalThis.onmessage = ({ data }) => postMessage(examine(data));
