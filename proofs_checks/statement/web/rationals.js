// Exact fractions in lowest terms. Each one is paid for as it is made.

const WORD = 2n ** 64n;
const SHORT_STEPS = 3;

function wordsOf(integer) {
  if (-WORD < integer && integer < WORD) return 1;
  return Math.ceil(integer.toString(16).length / 16);
}

// Euclid makes up to a pass over both numbers for each bit of the shorter. The factor 8 was
// fitted to Chromium, on numbers of 3,000 words.
function payForFraction(top, bottom) {
  const longer = Math.max(wordsOf(top), wordsOf(bottom));
  const shorter = Math.min(wordsOf(top), wordsOf(bottom));
  spend(SHORT_STEPS * longer + (longer * longer) / 200 + (shorter - 1) * (16 + 8 * shorter));
}

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

class Rational {
  constructor(top, bottom = 1n) {
    payForFraction(top, bottom);
    let divisor = bottom === 1n ? 1n : gcd(top, bottom);
    if (bottom < 0n) divisor = -divisor;
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  static read(text) {
    const match = typeof text === "string" && /^(-?\d+)(?:\/(\d+)|\.(\d+))?$/.exec(text);
    if (!match) throw new Fault("a figure is not a number");
    const [, whole, below, decimals = ""] = match;
    spend(text.length);
    const bottom = below ? BigInt(below) : 10n ** BigInt(decimals.length);
    if (!bottom) throw new Fault("a denominator is zero");
    return new Rational(BigInt(whole + decimals), bottom);
  }

  get sign() {
    if (this.top > 0n) return 1;
    return this.top < 0n ? -1 : 0;
  }

  get abs() { return this.signed(this.sign); }

  get floor() {
    const towardsZero = this.top / this.bottom;
    return this.top < 0n && this.bottom !== 1n ? towardsZero - 1n : towardsZero;
  }

  // A half goes away from zero.
  get nearest() { return BigInt(this.sign) * this.abs.plus(new Rational(1n, 2n)).floor; }

  signed(sign) { return sign === 1 ? this : new Rational(this.top * BigInt(sign), this.bottom); }
  plus(b) { return new Rational(this.top * b.bottom + b.top * this.bottom, this.bottom * b.bottom); }
  minus(b) { return new Rational(this.top * b.bottom - b.top * this.bottom, this.bottom * b.bottom); }
  times(b) { return new Rational(this.top * b.top, this.bottom * b.bottom); }
  over(b) { return new Rational(this.top * b.bottom, this.bottom * b.top); }
  compare(b) { return new Rational(this.top * b.bottom - b.top * this.bottom).sign; }
  equals(b) { return this.top === b.top && this.bottom === b.bottom; }
  toString() { return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`; }
}

allow(2 * SHORT_STEPS + 1);
const ZERO = new Rational(0n);
const ONE = new Rational(1n);

const whole = (count) => new Rational(BigInt(count));
const sum = (amounts) => [...amounts].reduce((a, b) => a.plus(b), ZERO);
const greater = (a, b) => (a.compare(b) < 0 ? b : a);
const lesser = (a, b) => (a.compare(b) > 0 ? b : a);
const isNonzero = (amount) => amount.sign !== 0;

function range(count) {
  spend(count);
  return Array.from({ length: count }, (_, k) => k);
}
