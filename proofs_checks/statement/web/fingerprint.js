// The fingerprint of a game, and of several, as in fingerprint.py.

function holdsGame(source, game) {
  try {
    return JSON.stringify(parseExactly(source)) === JSON.stringify(game);
  } catch {
    return false;
  }
}

// From the game's line if that holds the very game that was checked, else from all the text.
// Listed weights stand outside that line, and the split depends on them too.
function fingerprintOfCertificate(written, game, concept) {
  if (concept.startsWith("weighted")) return sha256(written);
  const line = /\n( "game": ([^\n]*),\n)/.exec(written);
  return sha256(line && holdsGame(line[2], game) ? line[1] : written);
}

function fingerprintOfGames(fingerprints, labels) {
  if (!labels.length) return fingerprints[0];
  return sha256(fingerprints.map((own, k) => `${own} ${labels[k]}\n`).join(""));
}
