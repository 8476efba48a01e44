/**
 * @param {unknown} error
 * @returns {string} the system's code, such as `ENOENT`, or else the message
 */
export function causeOf(error: unknown): string;
/**
 * @param {string} path
 * @returns {Promise<boolean>} true also for a broken link, and for a path that cannot be looked at
 */
export function exists(path: string): Promise<boolean>;
/**
 * `/dev/stdin` and `/dev/fd/3` pass for files when they lead to one.
 * @param {string} path
 * @returns {Promise<boolean>}
 */
export function isRegularFile(path: string): Promise<boolean>;
/**
 * @param {string} path a file, a pipe or a device
 * @returns {Promise<Uint8Array>}
 */
export function read(path: string): Promise<Uint8Array>;
/**
 * @param {string} path
 * @param {string} text
 * @returns {Promise<boolean>} false, with nothing changed, if the file is there or another process makes it first
 */
export function create(path: string, text: string): Promise<boolean>;
/**
 * A file that is there already keeps its permissions and its owner, and a link to it still leads to it.
 * @param {string} path
 * @param {string} text
 * @returns {Promise<void>}
 */
export function replace(path: string, text: string): Promise<void>;
