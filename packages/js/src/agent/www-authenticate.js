// Reads a site's platform id from the `WWW-Authenticate` header of its 401.

/** A scheme such as `Bearer`, or a parameter such as `realm="forum"` (RFC 9110, section 11.2). */
const CHALLENGE_PART = /(?<name>[^\s,="]+)(?:\s*=\s*(?:"(?<quoted>(?:[^"\\]|\\.)*)"|(?<bare>[^\s,]*)))?/g;
const PLATFORM_ID = /^[a-z0-9-]{1,64}$/;

/**
 * @param {Headers} headers
 * @returns {string | undefined} the realm of the Bearer challenge, if it is a platform's id
 */
export function realmOf(headers) {
  let scheme;
  for (const { groups = {} } of (headers.get("www-authenticate") ?? "").matchAll(CHALLENGE_PART)) {
    const name = groups.name.toLowerCase();
    const value = groups.quoted ?? groups.bare;
    if (value === undefined) scheme = name;
    else if (scheme === "bearer" && name === "realm" && PLATFORM_ID.test(value)) return value;
  }
  return undefined;
}
