/** @returns {Int32Array} */
export function initialState(): Int32Array;
/**
 * @param {Int32Array} state 8 words
 * @param {Int32Array} words 64 words: the block's 16, and room for its schedule
 * @param {Int32Array} result gets the next state, and may be `state` itself
 */
export function compress(state: Int32Array, words: Int32Array, result: Int32Array): void;
