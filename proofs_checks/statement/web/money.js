// Figures as they are printed, as in money.py.

const MOST_PLACES = 30;
const POWERS = Array.from({ length: MOST_PLACES + 1 }, (_, places) => 10n ** BigInt(places));
const power = (places) => new Rational(POWERS[places]);

// How many decimals write it exactly, or null.
function placesOf(amount) {
  const places = POWERS.findIndex((scale) => scale % amount.bottom === 0n);
  return places < 0 ? null : places;
}

function decimal(amount, places) {
  const units = amount.times(power(places)).nearest;
  const digits = `${units < 0n ? -units : units}`.padStart(places + 1, "0");
  const point = digits.length - places;
  const thousands = [];
  for (let end = point; end > 0; end -= 3) thousands.push(digits.slice(Math.max(0, end - 3), end));
  let written = thousands.reverse().join(",");
  if (places) written += `.${digits.slice(point)}`;
  return units < 0n ? `-${written}` : written;
}

// As a decimal if it is one, and otherwise as a fraction.
function exactly(amount, leastPlaces = 0) {
  const places = placesOf(amount);
  return places === null ? `${amount}` : decimal(amount, Math.max(places, leastPlaces));
}

const counted = (count) => decimal(whole(count), 0);
const percent = (part, total) => `${decimal(part.times(power(2)).over(total.abs), 1)}%`;

class Money {
  constructor(places) {
    this.places = places;
    this.least = ONE.over(power(places));
  }

  // Two decimals, or more to show the unit, or three digits of the largest amount.
  static fitting(amounts, unit = null) {
    const largest = [...amounts].map((amount) => amount.abs).reduce(greater);
    const isTooShort = (places) =>
      largest.sign && largest.times(power(places)).compare(power(2)) < 0;
    let places = Math.max(2, placesOf(unit ?? ONE) ?? 0);
    while (isTooShort(places) && places < MOST_PLACES) places++;
    return new Money(places);
  }

  format(amount) {
    return decimal(amount, this.places);
  }
  shown(amount) {
    return new Rational(amount.over(this.least).nearest).times(this.least);
  }

  // Rounded up, so that it is still a bound.
  atMost(bound) {
    const units = -bound.signed(-1).over(this.least).floor;
    return this.format(new Rational(units).times(this.least));
  }
}
