// SHA-256 (FIPS 180-4). The browser's own is asynchronous, and absent on an insecure origin.
// Sections and the names a to h are the standard's. `| 0` takes a sum modulo 2^32.

const BLOCK_BYTES = 64;
const ROUNDS = 64;
const LAST_ROUND_PRIME = 311; // the 64th

// The first 32 bits after the point.
const fractionalBits = (root) => ((root % 1) * 2 ** 32) | 0;

const PRIMES = [];
for (let candidate = 2; candidate <= LAST_ROUND_PRIME; candidate++) {
  if (PRIMES.every((prime) => candidate % prime !== 0)) PRIMES.push(candidate);
}
const ROUND_CONSTANTS = PRIMES.map((prime) => fractionalBits(Math.cbrt(prime)));

// Section 4.1.2.
const rotated = (word, by) => (word >>> by) | (word << (32 - by));
const choice = (x, y, z) => (x & y) ^ (~x & z);
const majority = (x, y, z) => (x & y) ^ (x & z) ^ (y & z);
const bigSigma0 = (x) => rotated(x, 2) ^ rotated(x, 13) ^ rotated(x, 22);
const bigSigma1 = (x) => rotated(x, 6) ^ rotated(x, 11) ^ rotated(x, 25);
const smallSigma0 = (x) => rotated(x, 7) ^ rotated(x, 18) ^ (x >>> 3);
const smallSigma1 = (x) => rotated(x, 17) ^ rotated(x, 19) ^ (x >>> 10);

// Section 5.1.1: the text, a 1 bit, zeros, and in the last 8 bytes the text's length in bits.
function paddedMessage(text) {
  const bytes = new TextEncoder().encode(text);
  const blocks = Math.ceil((bytes.length + 1 + 8) / BLOCK_BYTES);
  const padded = new Uint8Array(blocks * BLOCK_BYTES);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  const message = new DataView(padded.buffer);
  message.setBigUint64(padded.length - 8, 8n * BigInt(bytes.length));
  return message;
}

// Section 6.2.2, step 1, for the block at byte `start`.
function fillSchedule(schedule, message, start) {
  for (let t = 0; t < 16; t++) {
    schedule[t] = message.getInt32(start + 4 * t);
  }
  for (let t = 16; t < ROUNDS; t++) {
    const mixed = smallSigma1(schedule[t - 2]) + smallSigma0(schedule[t - 15]);
    schedule[t] = mixed + schedule[t - 7] + schedule[t - 16];
  }
}

// Section 6.2.2, steps 2 to 4.
function nextHash(hash, schedule, constants) {
  let [a, b, c, d, e, f, g, h] = hash;
  for (let t = 0; t < ROUNDS; t++) {
    const first = h + bigSigma1(e) + choice(e, f, g) + constants[t] + schedule[t];
    const second = bigSigma0(a) + majority(a, b, c);
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  return [a, b, c, d, e, f, g, h].map((word, k) => (word + hash[k]) | 0);
}

function sha256(text) {
  spend(text.length / 8);
  const message = paddedMessage(text);
  const schedule = new Int32Array(ROUNDS);
  let hash = PRIMES.slice(0, 8).map((prime) => fractionalBits(Math.sqrt(prime)));
  for (let start = 0; start < message.byteLength; start += BLOCK_BYTES) {
    fillSchedule(schedule, message, start);
    hash = nextHash(hash, schedule, ROUND_CONSTANTS);
  }
  return hash.map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}
