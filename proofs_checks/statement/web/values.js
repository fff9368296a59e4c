// What a group would earn apart, as in values.py.

class Values {
  constructor(game, entries) {
    this.game = game;
    this.best = new Map();
    for (const { members, best } of entries) {
      const group = readGroup(members, game.players.length);
      this.best.set(`${group}`, best);
    }
  }

  // Empty for a linear production game without terms, whose certificate does not say.
  alone() {
    const { game } = this;
    if (game.alone(0) === null && !this.best.size) return [];
    return game.players.map((_, player) => game.alone(player) ?? this.of([player]));
  }

  of(group) {
    const { game } = this;
    if (game.valueSteps !== null) return game.value(group);
    const best = this.best.get(`${group}`);
    if (!best) throw new Fault("a value that the statement uses has no plan and prices");
    return game.technology.provedValue(group, best);
  }
}
