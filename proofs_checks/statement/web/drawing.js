// Blocks as HTML, byte for byte as in drawing.py.

const LINK = "data:application/json;base64,";
const SHORT_STATEMENT = 4;
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const MARKS = {
  plain: ["", ""],
  name: ["<bdi>", "</bdi>"],
  strong: ["<b>", "</b>"],
  small: ["<small>", "</small>"],
  code: ["<code>", "</code>"],
  claimed: ['<bdi class="claimed">', "</bdi>"],
};
const CELL_STYLES = { names: "", figures: "n", due: "n due" };

function escaped(text) {
  spend(1 + text.length);
  return visible(text).replace(/[&<>"]/g, (found) => ENTITIES[found]);
}

function spanHtml({ text, style }) {
  const [before, after] = MARKS[style];
  return before + escaped(text) + after;
}

function elementHtml(tag, text, style = "", attributes = "") {
  const classes = style ? ` class="${style}"` : "";
  return `<${tag}${classes}${attributes}>${text.map(spanHtml).join("")}</${tag}>`;
}

function cellHtml(block, own, row) {
  const text = own.cells[row];
  if (own === block.columns[0]) return elementHtml("th", text, "", ' scope="row"');
  let style = CELL_STYLES[own.kind];
  if (own.kind !== "names" && lengthOf(text) > LONGEST_FIGURE) style += " long";
  if (own.kind === "figures" && block.style !== "dense") {
    return elementHtml("td", text, style, ` data-label="${escaped(unmarked(own.title))}"`);
  }
  return elementHtml("td", text, style);
}

function tableLines(block) {
  const { columns } = block;
  const titles = columns.map((own) => elementHtml("th", own.title, CELL_STYLES[own.kind]));
  const rows = columns[0].cells.map((_, row) => {
    const cells = columns.map((own) => cellHtml(block, own, row));
    return `<tr>${cells.join("")}</tr>`;
  });
  return [
    `<div class="scroll"><table class="${block.style}">`,
    `<thead><tr>${titles.join("")}</tr></thead><tbody>`,
    ...rows,
    "</tbody></table></div>",
  ];
}

function blockLines(block) {
  switch (block.kind) {
    case "heading":
      return [elementHtml(`h${block.level}`, block.text, block.style)];
    case "paragraph":
      return [elementHtml("p", joined(block.sentences, " "), block.style)];
    case "items":
      return [
        `<ul class="${block.style}">`,
        ...block.items.map((item) => elementHtml("li", item)),
        "</ul>",
      ];
    default:
      return tableLines(block);
  }
}

function sectionHtml(anchor, blocks) {
  return [`<section id="${anchor}">`, ...blocks.flatMap(blockLines), "</section>"].join("\n");
}

// The policy lets nothing load, and lets no script run but the one that the terms name.
function headLines(summary, packedTerms) {
  let policy = "default-src 'none'; style-src 'unsafe-inline'";
  if (summary.terms.script) {
    policy += `; script-src 'sha256-${summary.terms.script}'; worker-src blob:`;
  }
  return [
    "<!DOCTYPE html>",
    '<html lang="en">',
    "<head>",
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    `<meta name="exactpdg-terms" content="${packedTerms}">`,
    elementHtml("title", plain(unmarked(titleOf(summary)))),
    `<style>\n${STYLE}</style>`,
    "</head>",
    "<body>",
  ];
}

// Page one, the plan and the inputs.
function checkedPages(summary) {
  const isShort = summary.names.length <= SHORT_STATEMENT && !summary.labels.length;
  const lines = [`<main id="checked" class="${isShort ? "short" : "full"}">`];
  lines.push(sectionHtml("statement", pageOne(summary)));
  if (!summary.terms.drawn) lines.push(elementHtml("a", say("skip"), "skip", ' href="#later"'));
  lines.push(sectionHtml("inputs", inputPages(summary)));
  return `${lines.join("\n")}\n</main>\n`;
}

// What a report has before those pages.
function preface(summary, packedTerms) {
  const lines = headLines(summary, packedTerms);
  if (summary.terms.drawn) lines.push(elementHtml("p", say("banner.drawn"), "success"));
  else lines.push(elementHtml("p", say("banner.sent"), "pending", ' id="formal-alarm"'));
  return `${lines.join("\n")}\n`;
}

// The end of a page that `check --draw` wrote.
function closing(summary, packedCertificates) {
  const lines = ['<footer id="certificate">'];
  lines.push(elementHtml("h2", say("certificates")));
  lines.push(elementHtml("p", say("certificates.about")));
  for (const [place, packed] of packedCertificates.entries()) {
    let text = say("certificates.save");
    if (summary.labels.length) {
      text = say("labelled", { label: summary.label(summary.labels[place]), text });
    }
    const target = ` download="certificate.json" href="${LINK}${packed}"`;
    lines.push(`<p>${elementHtml("a", text, "", target)}</p>`);
  }
  return `${lines.join("\n")}\n</footer>\n</body>\n</html>\n`;
}
