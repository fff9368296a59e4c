// Page one, as in front.py.

function titleOf(summary) {
  const usual = words(`title.${summary.subject}`);
  const given = summary.terms.title || usual;
  return given === usual ? say(`title.${summary.subject}`) : claimed(given);
}

function originOf({ terms, parts }) {
  const given = ["currency", "source", "version"].filter((key) => terms[key]);
  const sentences = given.map((key) => say(key, { [key]: claimed(terms[key]) }));
  const first = parts[0].game.periods;
  const last = parts.at(-1).game.periods;
  if (first && last) {
    sentences.unshift(say("covers", { first: named(first[0]), last: named(last.at(-1)) }));
  }
  sentences.push(say("legend", { sample: claimed(words("legend.sample")) }));
  return paragraph(sentences, "aside");
}

function warningBlocks(warnings) {
  if (!warnings.length) return [];
  const items = warnings.map((warning) => joined([strong(words("warning")), warning], " "));
  return [itemList(items, "warning")];
}

function togetherSentence(summary) {
  let total = strong(summary.money.format(sum(summary.shares.values())));
  if (summary.terms.currency) total = joined([total, claimed(summary.terms.currency)], " ");
  if (!summary.alone.size) return say("together.only", { total });
  const alone = summary.money.format(sum(summary.alone.values()));
  return say(`together.${summary.subject}`, { total, alone });
}

function leadSentences(summary) {
  const sentences = [togetherSentence(summary), leavingSentence(summary)];
  if (summary.concept === "owen") sentences.push(strong(words("owen")));
  return sentences;
}

// Whether some figure that a reader might add up has more decimals than are printed.
function isCutInPrint(summary) {
  const figures = [
    ...summary.parts.flatMap((part) => part.amounts),
    ...summary.alone.values(),
    ...summary.takings.values(),
    ...summary.payments.map((payment) => payment.amount),
  ];
  return figures.some((figure) => !summary.money.shown(figure).equals(figure));
}

function nucleolusRule({ concept, sense }) {
  const [plainConcept, weights] = concept.split(" ").reverse();
  const sentences = [say(`rule.${plainConcept}.${sense}`)];
  if (weights) sentences.push(say(`weights.${weights}`, { concept: strong(concept) }));
  return sentences;
}

function explanation(summary) {
  const sentences = [];
  if (summary.alone.size) sentences.push(say(`gain.${summary.subject}`));
  if (summary.concept === "owen") sentences.push(say(`rule.owen.${summary.subject}`));
  else if (summary.isCommunity) sentences.push(say("rule.energy"));
  else sentences.push(...nucleolusRule(summary));
  if (summary.unit) sentences.push(say("rounded", { unit: exactly(summary.unit) }));
  sentences.push(...totalRemark(summary));
  if (isCutInPrint(summary)) sentences.push(say("printed"));
  if (summary.labels.length) sentences.push(say("lines"));
  return paragraph(sentences, "aside");
}

function signing(summary) {
  const below = span(words("signature"), "small");
  const lines = summary.names.map((player) => joined([summary.player(player), below], " "));
  const sentences = [say(summary.isCommunity ? "shared.energy" : "shared.firms")];
  sentences.push(say("vouch", { command: span(words("vouch.command"), "code") }));
  const fingerprint = say("fingerprint", { fingerprint: span(summary.fingerprint, "code") });
  return [
    heading(2, say("agreed")),
    itemList(lines, "signatures"),
    paragraph(sentences, "aside"),
    paragraph([fingerprint], "aside fingerprint"),
  ];
}

function pageOne(summary) {
  const doubts = (summary.terms.warnings ?? []).map(claimed);
  const blocks = [heading(1, titleOf(summary)), originOf(summary)];
  blocks.push(...warningBlocks([...checkedWarnings(summary), ...doubts]));
  blocks.push(paragraph(leadSentences(summary), "lead"));
  blocks.push(...shareTables(summary, summary));
  blocks.push(explanation(summary));
  if (summary.labels.length) blocks.push(...lineTables(summary));
  if (!summary.takings.size) return [...blocks, ...signing(summary)];
  blocks.push(...paymentBlocks(summary, summary));
  if (summary.names.length <= FEW_PLAYERS) {
    return [...blocks, ...accountBlocks(summary, summary), ...signing(summary)];
  }
  blocks.push(paragraph([say("payments.overleaf")], "aside"));
  return [...blocks, ...signing(summary), ...accountBlocks(summary, summary, "overleaf")];
}
