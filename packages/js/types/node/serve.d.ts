/**
 * @param {string} command
 * @param {Record<string, string>} settings the only `MOLTID_…` variables that it gets
 * @returns {Promise<{ url: string, stop: () => Promise<void> }>}
 */
export function serve(command: string, settings: Record<string, string>): Promise<{
    url: string;
    stop: () => Promise<void>;
}>;
