// `moltid/node`: the parts that read files or environment variables.

export { IdentityFile } from "./identity-file.js";
export { openAgent } from "./open-agent.js";
export { openOwner, openPlatform } from "./open-platform.js";
