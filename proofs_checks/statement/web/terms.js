// What a report adds to its certificates, as in terms.py.

const LAYOUT = 2;
const GAME_SHAPE = {
  tie: "boolean",
  leaving: "string",
  values: ["object"],
  price: ["string"],
  losses: "object",
};
const SHAPE = {
  title: "string",
  currency: "string",
  unit: "string",
  source: "string",
  each: "string",
  version: "string",
  script: "string",
  warnings: ["string"],
  notes: ["string"],
  labels: ["string"],
  layout: "number",
  drawn: "boolean",
  games: [GAME_SHAPE],
};

function unpack(packed, what) {
  try {
    const characters = atob(packed);
    const bytes = new Uint8Array(characters.length).map((_, k) => characters.charCodeAt(k));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Fault(`${what} in the report is damaged`);
  }
}

function fits(value, shape) {
  if (value === null || shape === undefined) return false;
  if (Array.isArray(shape)) {
    return Array.isArray(value) && value.every((entry) => fits(entry, shape[0]));
  }
  if (Array.isArray(value)) return false;
  if (typeof shape === "string") return typeof value === shape;
  const fitsKey = ([key, entry]) => Object.hasOwn(shape, key) && fits(entry, shape[key]);
  return typeof value === "object" && Object.entries(value).every(fitsKey);
}

function labelsFit(terms, count) {
  const labels = terms.labels ?? [];
  if (!terms.each) return count === 1 && !labels.length;
  return labels.every(Boolean) && labels.length === count && new Set(labels).size === count;
}

// For a report with `count` certificates.
function readTerms(packed, count) {
  const terms = JSON.parse(unpack(packed, "the list of terms"));
  if (![undefined, 1, LAYOUT].includes(terms?.layout)) {
    throw new OverLimit("it is from a later release");
  }
  const isSound =
    fits(terms, SHAPE) &&
    terms.games?.length === count &&
    labelsFit(terms, count) &&
    /^[A-Za-z0-9+/=]*$/.test(terms.script ?? "");
  if (!isSound) throw new Fault("the report's terms do not fit its certificates");
  return terms;
}

function readUnit(given) {
  if (given === undefined) return null;
  const unit = Rational.read(given);
  if (unit.sign <= 0) throw new Fault("the unit of rounding is not positive");
  return unit;
}
