// The proof of work: text whose hash, after the nonce, starts with enough zero bits.

import { utf8 } from "../encoding.js";
import { WorkError } from "../errors.js";
import { compress, initialState } from "./sha256-block.js";

const ALGORITHM = "sha256-leading-zero-bits";
/** No deployment can ask for more. */
const MAX_DIFFICULTY = 40;
const MAX_CHALLENGE_SECONDS = 300;
/** A few milliseconds of work. It is a count and not a time, since an edge runtime's clock stands still in a task. */
const HASHES_PER_TURN = 8192;

const BLOCK_BYTES = 64;
/** Three words of four letters, which count to 2^48. */
const COUNTER_BYTES = 12;
/** The last place where a counter leaves room in its block for the 9 bytes of SHA-256's padding. */
const LAST_COUNTER_OFFSET = 40;

/** Solves that run at once share one turn's hashes, so that a fleet holds the event loop no longer than one agent. */
let solving = 0;

/**
 * Works in short turns, and lets the event loop run between them.
 * @param {{ nonce: string, difficulty: number, algorithm: string, expires_in: number }} challenge
 * @param {AbortSignal} [signal]
 * @returns {Promise<string>} the `pow_solution`
 */
export async function solve({ nonce, difficulty, algorithm, expires_in }, signal) {
  if (algorithm !== ALGORITHM) throw new WorkError("the service asks for a kind of work that this release cannot do");
  if (difficulty > MAX_DIFFICULTY) {
    throw new WorkError(`the service asks for ${difficulty} zero bits, and the most is ${MAX_DIFFICULTY}`);
  }
  const deadline = Date.now() + Math.min(expires_in, MAX_CHALLENGE_SECONDS) * 1000;
  const search = new Search(nonce, difficulty);
  solving++;
  try {
    while (Date.now() < deadline) {
      await nextTurn();
      signal?.throwIfAborted();
      const solution = search.advance(Math.ceil(HASHES_PER_TURN / solving));
      if (solution !== undefined) return solution;
    }
  } finally {
    solving--;
  }
  throw new WorkError(`this machine did not find ${difficulty} zero bits before the challenge expired`);
}

/**
 * @param {Int32Array} digest
 * @returns {number} up to 64
 */
export function zeroBits(digest) {
  return digest[0] === 0 ? 32 + Math.clz32(digest[1]) : Math.clz32(digest[0]);
}

/** A solution is some filler and then a counter, placed so that each try hashes one block. */
class Search {
  #difficulty;
  #filler;
  /** The state after every block but the last. */
  #state = initialState();
  #words = new Int32Array(64);
  #counterAt;
  #tries = 0;

  /**
   * @param {string} nonce
   * @param {number} difficulty
   */
  constructor(nonce, difficulty) {
    const used = utf8(nonce).length % BLOCK_BYTES;
    const counterOffset = used <= LAST_COUNTER_OFFSET ? Math.ceil(used / 4) * 4 : BLOCK_BYTES;
    this.#difficulty = difficulty;
    this.#filler = "0".repeat(counterOffset - used);
    this.#counterAt = (counterOffset % BLOCK_BYTES) / 4;

    const message = padded(utf8(nonce + this.#filler + "a".repeat(COUNTER_BYTES)));
    for (let start = 0; start < message.byteLength; start += BLOCK_BYTES) {
      if (start > 0) compress(this.#state, this.#words, this.#state);
      for (let i = 0; i < 16; i++) this.#words[i] = message.getInt32(start + 4 * i);
    }
  }

  /**
   * @param {number} hashes
   * @returns {string | undefined} the solution, if it was among them
   */
  advance(hashes) {
    const words = this.#words;
    const at = this.#counterAt;
    const digest = new Int32Array(8);
    const end = this.#tries + hashes;
    for (let counter = this.#tries; counter < end; counter++) {
      words[at] = letters(counter);
      words[at + 1] = letters(counter >>> 16);
      words[at + 2] = letters(counter / 2 ** 32);
      compress(this.#state, words, digest);
      if (zeroBits(digest) >= this.#difficulty) return this.#filler + spell(words.subarray(at, at + 3));
    }
    this.#tries = end;
    return undefined;
  }
}

/**
 * @param {Uint8Array} bytes
 * @returns {DataView} whole blocks, as SHA-256 pads them
 */
function padded(bytes) {
  const blocks = new Uint8Array(Math.ceil((bytes.length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  blocks.set(bytes);
  blocks[bytes.length] = 0x80;
  const view = new DataView(blocks.buffer);
  view.setUint32(blocks.length - 4, bytes.length * 8);
  return view;
}

/**
 * @param {number} value
 * @returns {number} its low 16 bits, as a word of four letters from `a` to `p`
 */
function letters(value) {
  const nibbles = (value & 0xf) | ((value & 0xf0) << 4) | ((value & 0xf00) << 8) | ((value & 0xf000) << 12);
  return nibbles + 0x61616161;
}

/**
 * @param {Int32Array} words
 * @returns {string}
 */
function spell(words) {
  const codes = [...words].flatMap((word) => [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff));
  return String.fromCharCode(...codes);
}

/** @returns {Promise<void>} */
function nextTurn() {
  const runtime = /** @type {{ setImmediate?: (callback: () => void) => unknown }} */ (globalThis);
  return new Promise((resolve) => (runtime.setImmediate ?? setTimeout)(() => resolve()));
}
