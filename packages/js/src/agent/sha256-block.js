// SHA-256's compression function (FIPS 180-4), for the proof of work alone. WebCrypto takes a promise for each hash,
// and cannot start from the state that a nonce left.

/** @type {number[]} */
const PRIMES = [];
for (let candidate = 2; PRIMES.length < 64; candidate++) {
  if (PRIMES.every((prime) => candidate % prime !== 0)) PRIMES.push(candidate);
}

/**
 * @param {number} root
 * @returns {number} the first 32 bits of its fraction, which is how the standard defines its constants
 */
function fractionBits(root) {
  return ((root % 1) * 2 ** 32) | 0;
}

const ROUND_CONSTANTS = Int32Array.from(PRIMES, (prime) => fractionBits(Math.cbrt(prime)));

/** @returns {Int32Array} */
export function initialState() {
  return Int32Array.from(PRIMES.slice(0, 8), (prime) => fractionBits(Math.sqrt(prime)));
}

/**
 * @param {number} word
 * @param {number} bits
 * @returns {number}
 */
function rotate(word, bits) {
  return (word >>> bits) | (word << (32 - bits));
}

/**
 * @param {Int32Array} state 8 words
 * @param {Int32Array} words 64 words: the block's 16, and room for its schedule
 * @param {Int32Array} result gets the next state, and may be `state` itself
 */
export function compress(state, words, result) {
  for (let i = 16; i < 64; i++) {
    const early = words[i - 15];
    const late = words[i - 2];
    const sigma0 = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
    const sigma1 = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
    words[i] = (words[i - 16] + sigma0 + words[i - 7] + sigma1) | 0;
  }
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  let f = state[5];
  let g = state[6];
  let h = state[7];
  for (let i = 0; i < 64; i++) {
    const sum0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
    const sum1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
    const choice = g ^ (e & (f ^ g));
    const majority = (a & b) ^ (c & (a ^ b));
    const mixed = (h + sum1 + choice + ROUND_CONSTANTS[i] + words[i]) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + mixed) | 0;
    d = c;
    c = b;
    b = a;
    a = (mixed + sum0 + majority) | 0;
  }
  result[0] = state[0] + a;
  result[1] = state[1] + b;
  result[2] = state[2] + c;
  result[3] = state[3] + d;
  result[4] = state[4] + e;
  result[5] = state[5] + f;
  result[6] = state[6] + g;
  result[7] = state[7] + h;
}
