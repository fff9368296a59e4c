// The text in a piece of HTML, roughly, as in markup.py.

const CHARACTERS = {
  amp: "&",
  lt: "<",
  gt: ">",
  nbsp: "\xa0",
  quot: '"',
  "#34": '"',
  "#39": "'",
  "#x27": "'",
};

// The runs of text between the tags, but for the blank ones.
function piecesOf(markup) {
  const runs = markup.split(/<[^<>]*>/).filter((run) => /[^ \n]/.test(run));
  return runs.map((run) =>
    run.replace(/&(amp|lt|gt|quot|nbsp|#34|#39|#x27);/g, (_, key) => CHARACTERS[key]),
  );
}

function before(text, ...marks) {
  return marks.reduce((start, mark) => start.split(mark, 1)[0], text);
}

function after(text, mark) {
  const place = text.indexOf(mark);
  return place < 0 ? "" : text.slice(place + mark.length);
}
