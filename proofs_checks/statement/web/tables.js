// Tables that fit a sheet of paper, as in tables.py.

const LINE_WIDTH = 176;
const DENSE_LINE_WIDTH = 208;
const PADDING = 4;
const NAME_WIDTH = 24;
const TITLE_WIDTH = 18;
const LONGEST_FIGURE = 24;

// In characters, as Python counts them, and only as far as it matters.
function lengthOf(text) {
  const starts = text.map((piece) => piece.text.slice(0, 4 * LONGEST_FIGURE));
  return [...starts.join("")].length;
}

function figureWidth(text) {
  const written = unmarked(text).slice(0, LONGEST_FIGURE);
  const separators = written.length - written.replace(/[,.]/g, "").length;
  return 2 * written.length - separators;
}

function widthOf({ title, cells, kind }) {
  if (kind === "names") return NAME_WIDTH + PADDING;
  const titleWidth = Math.min(2 * lengthOf(title), TITLE_WIDTH);
  return cells.reduce((most, text) => Math.max(most, figureWidth(text)), titleWidth) + PADDING;
}

// A wide table becomes several, and each repeats the columns of names at its start.
function fitted({ columns, style }) {
  let count = 1;
  while (count < columns.length && columns[count].kind === "names") count++;
  const names = columns.slice(0, count);
  const line = style.includes("dense") ? DENSE_LINE_WIDTH : LINE_WIDTH;
  const room = names.reduce((left, own) => left - widthOf(own), line);
  const groups = [[]];
  let used = 0;
  for (const next of columns.slice(count)) {
    const width = widthOf(next);
    if (groups.at(-1).length && used + width > room) {
      groups.push([]);
      used = 0;
    }
    groups.at(-1).push(next);
    used += width;
  }
  return groups.map((group) => table([...names, ...group], style));
}
