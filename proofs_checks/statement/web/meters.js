// A netting game's readings, summed by member and by unit profit, as in meters.py.

class Meters {
  constructor(game) {
    const surpluses = game.net.map((row) => row.filter((reading) => reading.sign > 0));
    const needs = game.net.map((row) => row.filter((reading) => reading.sign < 0));
    this.surplus = surpluses.map(sum);
    this.need = needs.map((own) => sum(own).abs);
    this.surplusPeriods = surpluses.map((own) => own.length);
    this.needPeriods = needs.map((own) => own.length);

    const everyone = range(game.players.length);
    const tariffs = new Map();
    for (const [period, profit] of game.profit.entries()) {
      const tariff = tariffs.get(`${profit}`) ?? { profit, periods: 0, matched: ZERO };
      tariff.periods++;
      tariff.matched = tariff.matched.plus(game.matched(everyone, period));
      tariffs.set(`${profit}`, tariff);
    }
    this.tariffs = [...tariffs.values()];
  }
}
