/** @import { NodeRequest } from "./visit.js" */
/**
 * A request with a body or an upgrade is not one, whatever its other headers say.
 * @param {Request | NodeRequest} request
 * @returns {Promise<boolean>}
 */
export function isPreflight(request: Request | NodeRequest): Promise<boolean>;
import type { NodeRequest } from "./visit.js";
