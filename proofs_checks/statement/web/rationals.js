// Exact fractions in lowest terms, and how they are printed.

class Fault extends Error {}

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

class Rational {
  constructor(top, bottom = 1n) {
    const divisor = bottom === 1n ? 1n : gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  static read(text) {
    const match = typeof text === "string" && /^(-?\d+)(?:\/(0*[1-9]\d*)|\.(\d+))?$/.exec(text);
    if (!match) throw new Fault("a figure is not a number");
    const [, whole, below, decimals = ""] = match;
    return new Rational(BigInt(whole + decimals), below ? BigInt(below) : 10n ** BigInt(decimals.length));
  }

  get sign() { return this.top > 0n ? 1 : this.top < 0n ? -1 : 0; }
  get abs() { return this.signed(this.sign); }
  get floor() { return (this.top - (this.top < 0n ? this.bottom - 1n : 0n)) / this.bottom; }
  // A half goes away from zero.
  get nearest() { return BigInt(this.sign) * this.abs.plus(new Rational(1n, 2n)).floor; }

  signed(sign) { return new Rational(this.top * BigInt(sign), this.bottom); }
  plus(b) { return new Rational(this.top * b.bottom + b.top * this.bottom, this.bottom * b.bottom); }
  minus(b) { return this.plus(b.signed(-1)); }
  times(b) { return new Rational(this.top * b.top, this.bottom * b.bottom); }
  over(b) { return new Rational(this.top * b.bottom, this.bottom * b.top); }
  compare(b) { return Math.sign(Number(this.top * b.bottom - b.top * this.bottom)); }
  toString() { return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`; }
}

const ZERO = new Rational(0n);
const ONE = new Rational(1n);
const MOST_PLACES = 30;

const sum = (amounts) => [...amounts].reduce((a, b) => a.plus(b), ZERO);
const greater = (a, b) => (a.compare(b) < 0 ? b : a);
const lesser = (a, b) => (a.compare(b) > 0 ? b : a);
const power = (places) => new Rational(10n ** BigInt(places));
const range = (count) => Array.from({ length: count }, (_, k) => k);

// How many decimals write it exactly, or null.
function placesOf(amount) {
  for (let places = 0; places <= MOST_PLACES; places++) {
    if (power(places).top % amount.bottom === 0n) return places;
  }
  return null;
}

function decimal(amount, places) {
  const units = amount.times(power(places)).nearest;
  const digits = `${units < 0n ? -units : units}`.padStart(places + 1, "0");
  const cut = digits.length - places;
  const groups = [];
  for (let end = cut; end > 0; end -= 3) groups.push(digits.slice(Math.max(0, end - 3), end));
  return (units < 0n ? "-" : "") + groups.reverse().join(",") + (places ? `.${digits.slice(cut)}` : "");
}
