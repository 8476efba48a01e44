/**
 * Works in short turns, and lets the event loop run between them.
 * @param {{ nonce: string, difficulty: number, algorithm: string, expires_in: number }} challenge
 * @param {AbortSignal} [signal]
 * @returns {Promise<string>} the `pow_solution`
 */
export function solve({ nonce, difficulty, algorithm, expires_in }: {
    nonce: string;
    difficulty: number;
    algorithm: string;
    expires_in: number;
}, signal?: AbortSignal): Promise<string>;
/**
 * @param {Int32Array} digest
 * @returns {number} up to 64
 */
export function zeroBits(digest: Int32Array): number;
