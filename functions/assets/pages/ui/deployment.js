// The service's URLs and its support contact.

import { byId, element, fill } from "./dom.js";
import { outsideLink } from "./parts.js";

/** Where the page sends its own calls: its origin, with any path prefix. A bundle lies as deep as this file. */
export const serviceUrl = new URL("../../..", import.meta.url);

/** The URL to put in commands. It differs from `serviceUrl` when the service has two addresses. */
export const publicUrl = document.body.dataset.publicUrl ?? serviceUrl.href.replace(/\/$/, "");

/** The operator's contact is free text. It becomes a link if it is a mail address or a web address. */
export function linkSupportContact() {
  const place = byId("support");
  const contact = place.textContent.trim();
  const isAddress = /^[\w.+-]+@[\w.-]+$/.test(contact);
  fill(place, isAddress ? element("a", { href: `mailto:${contact}` }, contact) : outsideLink(contact));
}
