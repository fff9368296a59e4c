// A statement as data, as in blocks.py. A text is a list of spans.

const span = (text, style) => [{ text, style }];
const plain = (text) => span(text, "plain");
const named = (text) => span(text, "name");
const strong = (text) => span(text, "strong");
const claimed = (text) => span(text, "claimed");

const heading = (level, text, style = "") => ({ kind: "heading", level, text, style });
const paragraph = (sentences, style = "") => ({ kind: "paragraph", sentences, style });
const itemList = (items, style) => ({ kind: "items", items, style });
const column = (title, cells, kind = "figures") => ({ title, cells, kind });
const table = (columns, style) => ({ kind: "table", columns, style });

function joined(texts, separator) {
  const spans = [];
  for (const text of texts) {
    if (spans.length) spans.push(...plain(separator));
    spans.push(...text);
  }
  return spans;
}

const unmarked = (text) => text.map((piece) => piece.text).join("");

// A sentence of wording.json, with each named gap filled.
function say(key, gaps = {}) {
  return WORDING[key].split(/\{(\w+)\}/).flatMap((piece, place) => {
    const isGap = place % 2 === 1;
    const filling = isGap ? gaps[piece] : piece;
    return typeof filling === "string" ? plain(filling) : filling;
  });
}

const words = (key, gaps = {}) => unmarked(say(key, gaps));
