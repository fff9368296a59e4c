// Tables that fit a sheet of paper, as in tables.py.

const LINE_WIDTH = 100;
const PADDING = 2;
const WRAPPED_WIDTH = 16;

// In characters, as Python counts them, and only as far as it matters.
function widthOfText(text) {
  const starts = text.map((piece) => piece.text.slice(0, 4 * WRAPPED_WIDTH));
  return [...starts.join("")].length;
}

function widthOf({ title, cells }) {
  const longest = cells.reduce((most, text) => Math.max(most, widthOfText(text)), widthOfText(title));
  return Math.min(longest, WRAPPED_WIDTH) + PADDING;
}

// A wide table becomes several, and each repeats the columns of names at its start.
function fitted({ columns, style }) {
  let count = 1;
  while (count < columns.length && columns[count].kind === "names") count++;
  const names = columns.slice(0, count);
  const room = names.reduce((left, own) => left - widthOf(own), LINE_WIDTH);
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
