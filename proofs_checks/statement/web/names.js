// Names that look alike, and a spelling of each that shows how it differs, as in names.py.

const UNSEEN =
  "\\0-\\x1f\\x7f-\\x9f\\xad\\u200b-\\u200f\\u2028-\\u202e\\u2060-\\u206f\\ud800-\\udfff\\ufeff";
const IGNORABLE =
  "\\u034f\\u061c\\u115f\\u1160\\u17b4\\u17b5\\u180b-\\u180f" +
  "\\u3164\\ufe00-\\ufe0f\\uffa0\\ufff0-\\ufff8" +
  "\\u{1bca0}-\\u{1bca3}\\u{1d173}-\\u{1d17a}\\u{e0000}-\\u{e0fff}";
const ALWAYS_SPELT = new RegExp(`[${UNSEEN}]`, "gu");
const INVISIBLE = new RegExp(`[${UNSEEN}${IGNORABLE}]`, "gu");
const LIKE_A_CODE = /\\(?=[uU])/g;
const DOUBTFUL = /[^!-HJ-\[\]-~]/gu;

const PROTOTYPES = new Map();
for (const [prototype, others] of Object.entries(LOOK_ALIKES.classes)) {
  for (const alike of others) PROTOTYPES.set(alike, prototype);
}

function codeOf(character) {
  const digits = character.codePointAt(0).toString(16);
  return digits.length <= 4 ? `\\u${digits.padStart(4, "0")}` : `\\U${digits.padStart(8, "0")}`;
}

const visible = (text) => text.replace(ALWAYS_SPELT, codeOf);
const spelt = (name) => visible(name.replace(LIKE_A_CODE, codeOf));

function lookOf(name) {
  spend(name.length * (1 + name.length / 1000));
  const letters = [...name.normalize("NFKD")].map((letter) => PROTOTYPES.get(letter) ?? letter);
  return letters.join("").replace(INVISIBLE, "").split(" ").filter(Boolean).join(" ");
}

// The sets of two or more different names that have one look.
function lookAlikes(names) {
  const byLook = new Map();
  for (const name of new Set(names)) {
    const look = lookOf(name);
    if (!byLook.has(look)) byLook.set(look, []);
    byLook.get(look).push(name);
  }
  return [...byLook.values()].filter((twins) => twins.length > 1);
}

function commonLength(lists) {
  const [first] = lists;
  let length = 0;
  while (length < first.length && lists.every((list) => list[length] === first[length])) length++;
  return length;
}

// Between their common start and end, each doubtful character is given as its code.
function speltApart(twins) {
  const names = twins.map((name) => [...name]);
  const start = commonLength(names);
  const ending = commonLength(names.map((letters) => letters.slice(start).reverse()));
  return names.map((letters) => {
    const end = letters.length - ending;
    const middle = letters.slice(start, end).join("").replace(DOUBTFUL, codeOf);
    return spelt(letters.slice(0, start).join("")) + middle + spelt(letters.slice(end).join(""));
  });
}

// How each name is printed.
function spellings(names) {
  const printed = new Map([...names].map((name) => [name, spelt(name)]));
  for (const twins of lookAlikes(printed.keys())) {
    speltApart(twins).forEach((spelling, k) => printed.set(twins[k], spelling));
  }
  return printed;
}
