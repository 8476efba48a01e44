/**
 * @param {Headers} headers
 * @returns {string | undefined} the realm of the Bearer challenge, if it is a platform's id
 */
export function realmOf(headers: Headers): string | undefined;
