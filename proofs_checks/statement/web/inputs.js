// The pages after page one, as in inputs.py.

function planAndInputs(summary, part, level) {
  const plan = part.served?.length ? [heading(level, say("plan")), ...planListing(summary, part)] : [];
  return [...plan, heading(level, say("inputs")), ...inputListing(summary, part)];
}

function oneOfSeveral(summary, part, label) {
  const sums = new Sums([part]);
  const blocks = [heading(2, summary.label(label))];
  blocks.push(...warningBlocks(gameWarnings(summary, sums)));
  blocks.push(...shareTables(summary, sums));
  if (sums.takings.size && !summary.takings.size) {
    blocks.push(...paymentBlocks(summary, sums), ...accountBlocks(summary, sums));
  }
  return [...blocks, ...planAndInputs(summary, part, 3)];
}

function inputPages(summary) {
  const { parts, labels } = summary;
  const games = labels.length
    ? parts.flatMap((part, k) => oneOfSeveral(summary, part, labels[k]))
    : planAndInputs(summary, parts[0], 2);
  const notes = (summary.terms.notes ?? []).map((note) => paragraph([strong(words("note")), claimed(note)]));
  return [...games, ...notes];
}
