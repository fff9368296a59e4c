// From certificates and terms to a verdict and the pages. It needs no document, so a worker can run it.

const LAYOUT = "1";

function readTerms(source, count) {
  const terms = parseExactly(source);
  const isText = (value) => typeof value === "string";
  const labels = terms.labels ?? [];
  const texts = [terms.title, ...labels, ...(terms.warnings ?? []), ...(terms.notes ?? [])];
  const optional = [terms.currency, terms.source, terms.each, terms.version, terms.unit];
  const fits = texts.every(isText) && optional.every((value) => value === undefined || isText(value))
    && terms.games.length === count && (count === 1 || terms.each)
    && labels.length === (terms.each ? count : 0) && new Set(labels.filter(Boolean)).size === labels.length;
  if (!fits) throw new Fault("the report's terms do not fit its certificates");
  return terms;
}

function drawn(certificates, source) {
  const terms = source === null ? { games: [{}] } : readTerms(source, certificates.length);
  const unit = terms.unit === undefined ? null : Rational.read(terms.unit);
  if (unit && unit.sign <= 0) throw new Fault("the unit of rounding is not positive");
  const parts = certificates.map((written, k) => new Part(written, unit, terms.games[k]));
  if (source !== null && !parts.every((part) => part.coversGame)) {
    throw new Fault("the fingerprint does not cover the certificate's game");
  }
  if (parts.some((part) => part.game.sign !== parts[0].game.sign)) throw new Fault("the report adds costs to profits");
  terms.title ??= `Split of the joint ${parts[0].game.sign < 0 ? "cost" : "profit"}`;
  const fields = new Page(parts, terms).fields();
  return TEMPLATES.map((template) => fill(template, fields)).join("");
}

// The verdict is "accepted", "rejected" or "unchecked". A rejection comes before a limit.
function examine({ certificates, terms, millions }) {
  let outcomes;
  try {
    outcomes = certificates.map((written) => JSON.parse(exactpdgFormalCheck(written, millions)));
  } catch {
    return { verdict: "unchecked", reason: "this browser stopped it" };
  }
  const refusal = outcomes.find(({ verdict }) => verdict === "rejected" || verdict === "malformed");
  if (refusal) return { verdict: "rejected", reason: refusal.reason };
  const limit = outcomes.find(({ verdict }) => verdict !== "accepted");
  if (limit) return { verdict: "unchecked", reason: `it is more work than a page takes on (${limit.reason})` };
  try {
    if (terms !== null && parseExactly(terms).layout !== LAYOUT) {
      return { verdict: "unchecked", reason: "the report is from a later release" };
    }
    return { verdict: "accepted", pages: drawn(certificates, terms), outcomes };
  } catch (error) {
    return { verdict: "rejected", reason: error instanceof Fault ? error.message : "the file is damaged" };
  }
}
