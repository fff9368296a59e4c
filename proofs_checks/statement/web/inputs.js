// The pages after page one, as in inputs.py.

function planAndInputs(summary, part, level) {
  const inputs = () => [heading(level, say("inputs")), ...inputListing(summary, part)];
  if (!part.served?.length) return inputs();
  return [heading(level, say("plan")), ...planListing(summary, part), ...inputs()];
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
  const notes = (summary.terms.notes ?? []).map((note) =>
    paragraph([strong(words("note")), claimed(note)]),
  );
  return [...games, ...notes];
}
