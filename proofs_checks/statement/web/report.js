// From a file's text to a verdict and the pages, as in report.py. It needs no document, so a
// worker can run it.

const ASK_AGAIN = "Ask the sender for the file as exactpdg wrote it";
const QUOTED_LENGTH = 300;
// A small file's statement gets some ten seconds of work, and a larger one's more.
const STATEMENT_STEPS = 1e8;
const STEPS_PER_BYTE = 500;

const matchesOf = (pattern, text) => [...text.matchAll(pattern)].map((found) => found[1]);

// What `examine` takes: a report's parts, or a bare certificate.
function contentOf(source) {
  if (/^(%PDF|PK\x03\x04)/.test(source)) {
    throw new Fault("a PDF or a workbook has no proof in it; choose the HTML report");
  }
  if (!/^\s*</.test(source)) return { certificates: [source], packedTerms: null, page: null };
  const page = source.replace(/\r\n?/g, "\n");
  const links = matchesOf(/href="data:application\/json;base64,([^"]*)"/g, page);
  if (!links.length) throw new Fault("the page has no certificate in it");
  const stated = matchesOf(/<meta name="exactpdg-terms" content="([^"]*)"/g, before(page, "<body"));
  const needsTerms = links.length > 1 || page.includes('<section id="inputs">');
  if (stated.length > 1 || (needsTerms && !stated.length)) {
    throw new Fault("the report must state its terms once");
  }
  const certificates = links.map((link) => unpack(link, "a certificate"));
  return { certificates, links, packedTerms: stated[0] ?? null, page };
}

const textOf = (line) => piecesOf(line).join(" ").replace(/\s+/g, " ").trim();

// In words, for a page that does not begin with what is due.
function differenceOf(page, due) {
  const ownLines = due.split("\n");
  const theirLines = page.split("\n", ownLines.length + 1);
  let place = 0;
  while (place < ownLines.length && theirLines[place] === ownLines[place]) place++;
  const own = ownLines[place] ?? "";
  const shown = textOf((theirLines[place] ?? "").slice(0, own.length + QUOTED_LENGTH));
  const given = textOf(own);
  if (shown === given || !given) {
    return `line ${place + 1} is not as its certificate and terms give it`;
  }
  const theirs = visible(shown.slice(0, QUOTED_LENGTH));
  const ours = visible(given.slice(0, QUOTED_LENGTH));
  return `line ${place + 1} shows '${theirs}', where the certificate gives '${ours}'`;
}

function comparePage({ page, packedTerms, links }, summary, pages) {
  let due = preface(summary, packedTerms) + pages;
  let isSame = page.startsWith(due);
  if (summary.terms.drawn) {
    // it says that it was accepted, so nothing may be added
    due += closing(summary, links);
    isSame = page === due;
  }
  if (!isSame) throw new Fault(`the report differs: ${differenceOf(page, due)}. ${ASK_AGAIN}`);
}

// All the certificates share one budget.
function checkFormally(certificates, millions) {
  let left = millions;
  return certificates.map((written) => {
    let outcome;
    try {
      outcome = JSON.parse(exactpdgFormalCheck(written, Math.ceil(left)));
    } catch {
      throw new OverLimit("this browser stopped it");
    }
    if (["rejected", "malformed"].includes(outcome.verdict)) throw new Fault(outcome.reason);
    if (outcome.verdict !== "accepted") {
      throw new OverLimit(`it is too large for a page (${outcome.reason})`);
    }
    left -= outcome.thousands / 1000;
    return outcome;
  });
}

// Fills in `result` as it goes, so that a page which differs can still be drawn as it should be.
function examineInto(result, content, millions) {
  const { certificates, packedTerms, page } = content;
  const size = certificates.reduce((total, written) => total + written.length, 0);
  let terms = packedTerms === null ? null : readTerms(packedTerms, certificates.length);
  result.isCompared = terms?.layout === LAYOUT;
  result.outcomes = checkFormally(certificates, millions);

  allow(Math.min(millions * 1e6, STATEMENT_STEPS + STEPS_PER_BYTE * size));
  const proofs = certificates.map((written, k) => readCertificate(written, result.outcomes[k]));
  const earlier = page !== null && !result.isCompared ? new EarlierPage(page) : null;
  if (terms === null) {
    const [{ game, shares }] = proofs;
    terms = earlier ? earlier.terms(game.players, shares) : { games: [{}] };
  }
  const unit = readUnit(terms.unit);
  const parts = proofs.map((proof, k) => new Part(proof, unit, terms.games[k]));
  const summary = new Summary(parts, terms);
  result.pages = checkedPages(summary);
  if (earlier) earlier.compare(summary, packedTerms !== null);
  else if (page !== null) comparePage(content, summary, result.pages);
}

function refusal(error) {
  if (error instanceof OverLimit) return { verdict: "unchecked", reason: error.message };
  return {
    verdict: "rejected",
    reason: error instanceof Fault ? error.message : "the file is damaged",
  };
}

// The verdict is "accepted", "rejected" or "unchecked".
function examine({ content, millions }) {
  const result = { verdict: "accepted", hasPage: content.page !== null };
  try {
    examineInto(result, content, millions);
    return result;
  } catch (error) {
    return { ...result, ...refusal(error) };
  }
}
