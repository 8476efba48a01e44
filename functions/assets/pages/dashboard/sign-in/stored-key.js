// The API key of someone who asked to stay signed in. Nothing else is put in the browser's storage.

import { serviceUrl } from "../../ui/deployment.js";

/** Deployments under different path prefixes share an origin's storage. */
const ITEM = `moltid-api-key:${serviceUrl.pathname}`;

/** @returns {string | undefined} */
export function storedKey() {
  try {
    return localStorage.getItem(ITEM) ?? undefined;
  } catch {
    // The browser denies this site its storage.
    return undefined;
  }
}

/**
 * @param {string} apiKey
 * @returns {boolean} false if the browser refused
 */
export function storeKey(apiKey) {
  try {
    localStorage.setItem(ITEM, apiKey);
    return true;
  } catch {
    return false;
  }
}

export function forgetStoredKey() {
  if (storedKey() !== undefined) localStorage.removeItem(ITEM);
}

/** @param {(apiKey: string) => void} listener called when another tab removes the stored key */
export function onKeyForgotten(listener) {
  window.addEventListener("storage", ({ key, oldValue, newValue }) => {
    if (key === ITEM && oldValue !== null && newValue === null) listener(oldValue);
  });
}
