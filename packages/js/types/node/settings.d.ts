/**
 * @param {string} name
 * @param {Environment} [env]
 * @returns {string | undefined} one that is empty is unset
 */
export function variable(name: string, env?: Environment): string | undefined;
/**
 * @param {Environment} [env]
 * @returns {string}
 */
export function serviceUrl(env?: Environment): string;
/**
 * @param {string} name the option or variable, for the error
 * @param {string} text
 * @returns {string} an absolute path, with a leading `~` as the home folder
 */
export function filePath(name: string, text: string): string;
export type Environment = Record<string, string | undefined>;
