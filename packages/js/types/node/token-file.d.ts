/**
 * @param {string} identityPath
 * @param {string} passportId
 * @param {string} serviceUrl
 * @returns {Promise<import("../agent/tokens.js").TokenStore>}
 */
export function tokenFile(identityPath: string, passportId: string, serviceUrl: string): Promise<import("../agent/tokens.js").TokenStore>;
