// The front page reads well with no script. This adds its copy buttons.

import { linkSupportContact } from "../ui/deployment.js";
import { snippet } from "../ui/snippet.js";

for (const block of document.querySelectorAll("pre")) {
  block.replaceWith(snippet(block.textContent, block.dataset.copy ?? "the text"));
}
linkSupportContact();
