// Exact fractions in lowest terms. Each one is paid for as it is made.

const WORD = 2n ** 64n;
const SHORT_STEPS = 3; // for making one fraction whose parts fit a word
const NUMBER_SPELLING = /^(-?\d+)(?:\/(\d+)|\.(\d+))?$/;

// Its length in words of 64 bits, which are 16 hexadecimal digits each.
function wordsOf(integer) {
  if (-WORD < integer && integer < WORD) return 1;
  return Math.ceil(integer.toString(16).length / 16);
}

// Euclid makes up to a pass over both numbers for each bit of the shorter. The factor 8 was
// fitted to Chromium, on numbers of 3,000 words.
function payForFraction(top, bottom) {
  const longer = Math.max(wordsOf(top), wordsOf(bottom));
  const shorter = Math.min(wordsOf(top), wordsOf(bottom));
  const productSteps = SHORT_STEPS * longer + (longer * longer) / 200;
  const euclidSteps = (shorter - 1) * (16 + 8 * shorter);
  spend(productSteps + euclidSteps);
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
    const match = typeof text === "string" ? NUMBER_SPELLING.exec(text) : null;
    if (!match) throw new Fault("a figure is not a number");
    const [, digits, below, decimals = ""] = match;
    spend(text.length);
    const bottom = below ? BigInt(below) : 10n ** BigInt(decimals.length);
    if (!bottom) throw new Fault("a denominator is zero");
    return new Rational(BigInt(digits + decimals), bottom);
  }

  get sign() {
    if (this.top > 0n) return 1;
    return this.top < 0n ? -1 : 0;
  }

  get abs() {
    return this.signed(this.sign);
  }

  get floor() {
    const towardsZero = this.top / this.bottom;
    const wasRoundedUp = this.top < 0n && this.bottom !== 1n;
    return wasRoundedUp ? towardsZero - 1n : towardsZero;
  }

  // A half goes away from zero.
  get nearest() {
    const size = this.abs.plus(new Rational(1n, 2n)).floor;
    return BigInt(this.sign) * size;
  }

  signed(sign) {
    if (sign === 1) return this;
    return new Rational(this.top * BigInt(sign), this.bottom);
  }

  plus(other) {
    const top = this.top * other.bottom + other.top * this.bottom;
    return new Rational(top, this.bottom * other.bottom);
  }

  minus(other) {
    const top = this.top * other.bottom - other.top * this.bottom;
    return new Rational(top, this.bottom * other.bottom);
  }

  times(other) {
    return new Rational(this.top * other.top, this.bottom * other.bottom);
  }

  over(other) {
    return new Rational(this.top * other.bottom, this.bottom * other.top);
  }

  // −1, 0 or 1. The difference is made a `Rational` so that it is paid for.
  compare(other) {
    const difference = this.top * other.bottom - other.top * this.bottom;
    return new Rational(difference).sign;
  }

  equals(other) {
    return this.top === other.top && this.bottom === other.bottom;
  }

  toString() {
    return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`;
  }
}

// No check has opened a budget yet, so these two get their own.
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
