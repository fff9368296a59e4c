// What the signers must be told, as in cautions.py.

const LISTED = 12;
const NAMED = 40;

function listed(names) {
  let shown = names;
  if (names.length > NAMED) {
    shown = [
      ...names.slice(0, NAMED - 2),
      say("others", { count: counted(names.length - NAMED + 2) }),
    ];
  }
  if (shown.length === 1) return shown[0];
  return say("and", { first: joined(shown.slice(0, -1), ", "), last: shown.at(-1) });
}

// A clause on what a group would gain. A long group is given through those it leaves out.
function betterApart(players, { group, gain }, sense, money) {
  const members = new Set(group);
  const inside = players.filter((_, i) => members.has(i));
  const outside = players.filter((_, i) => !members.has(i));
  const isLong = inside.length > LISTED && inside.length > outside.length;
  const who = isLong ? say("everyone_except", { names: listed(outside) }) : listed(inside);
  const size = inside.length === 1 ? "one" : "several";
  if (!money.shown(gain).sign) {
    return say(`apart.${size}.little.${sense}`, { group: who, gain: money.format(money.least) });
  }
  return say(`apart.${size}.${sense}`, { group: who, gain: money.format(gain) });
}

function leavingWarnings(summary, part) {
  const noCore = say(`warning.no_core.${summary.sense}`);
  if (!part.leaving.leaver) return part.hasCore ? [] : [noCore];
  const players = part.game.players.map((player) => summary.player(player));
  const apart = betterApart(players, part.leaving.leaver, summary.sense, summary.money);
  if (part.hasCore) return [say("warning.rounding", { apart })];
  return [joined([noCore, say("warning.this_split", { apart })], " ")];
}

function isCentRounding(sums) {
  const halfACent = new Rational(1n, 200n);
  const gapOf = (part) => sum(part.amounts).minus(sum(part.shares)).abs;
  return sums.parts.every((part) => gapOf(part).compare(halfACent) <= 0);
}

// Why the total in the table is not the exact one, if that shows.
function totalSentences({ money }, sums) {
  const total = sum(sums.amounts.values());
  const gap = money.shown(total).minus(money.shown(sum(sums.shares.values())));
  if (!gap.sign) return [];
  const key = gap.sign > 0 ? "total.over" : "total.under";
  return [say(key, { sum: money.format(total), gap: money.format(gap.abs) })];
}

// Rounding to the nearest cent is normal, so is no warning.
const totalRemark = (summary) => (isCentRounding(summary) ? totalSentences(summary, summary) : []);
const totalWarnings = (summary, sums) =>
  isCentRounding(sums) ? [] : totalSentences(summary, sums);

// For the sums of one game.
const gameWarnings = (summary, sums) => [
  ...leavingWarnings(summary, sums.parts[0]),
  ...totalWarnings(summary, sums),
];

function nameWarnings(summary) {
  const found = [summary.players.keys(), summary.markets.keys(), summary.labels].flatMap(
    lookAlikes,
  );
  const warnings = found.slice(0, LISTED).map((twins) => {
    const names = speltApart(twins).map((spelling) => named(`'${spelling}'`));
    return say("warning.look_alike", { names: listed(names) });
  });
  if (found.length > LISTED) {
    warnings.push(say("warning.more_look_alikes", { count: counted(found.length - LISTED) }));
  }
  return warnings;
}

// Those that follow from the certificates, so that no sender can drop them.
function checkedWarnings(summary) {
  if (!summary.labels.length) return [...nameWarnings(summary), ...gameWarnings(summary, summary)];
  let labelled = summary.parts.flatMap((part, k) => {
    const label = summary.label(summary.labels[k]);
    return leavingWarnings(summary, part).map((text) => say("labelled", { label, text }));
  });
  if (labelled.length > LISTED) {
    labelled = [
      ...labelled.slice(0, LISTED),
      say("warning.more", { count: counted(labelled.length - LISTED) }),
    ];
  }
  return [...nameWarnings(summary), ...labelled, ...totalWarnings(summary, summary)];
}

// That nobody gains by leaving, or at most how much.
function leavingSentence(summary) {
  const most = summary.parts.map((part) => part.leaving.most).reduce(greater);
  if (most.sign <= 0) return say("leaving.nobody");
  const isWarned = summary.parts.some((part) => part.leaving.leaver || !part.hasCore);
  let key = isWarned ? "leaving.at_most" : "leaving.rounding";
  if (summary.labels.length) key += ".each";
  const sentence = say(key, { most: summary.money.atMost(most) });
  if (summary.parts.some((part) => part.leaving.leaver?.gain.equals(most))) return sentence;
  return joined([sentence, say("leaving.bound")], " ");
}
