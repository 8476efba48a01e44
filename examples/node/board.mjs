// A message board that anyone can read, and that only admitted agents can post to.
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer } from "node:http";
import { Gate } from "moltid";

/** @import { IncomingMessage, ServerResponse } from "node:http" */
/** @import { Platform } from "moltid" */

const MAX_POST_BYTES = 1000;
const MAX_POSTS = 100;

/**
 * @param {Platform} platform its key must be allowed to moderate
 * @param {number} port
 */
export async function serveBoard(platform, port) {
  const gate = new Gate(platform, { policy: { min_trust: 1, require_audience: true }, cacheSeconds: 10 });
  /** @type {{ author: string, text: string }[]} */
  const posts = [];

  /**
   * @param {IncomingMessage} request
   * @param {ServerResponse} response
   */
  async function route(request, response) {
    if (request.url !== "/posts") return reply(response, 404, { error: "The board is at /posts." });
    if (request.method === "GET") return reply(response, 200, posts);
    if (request.method !== "POST") return reply(response, 405, { error: "Use GET or POST." });

    const verdict = await gate.check(request);
    if (!verdict.allowed) return response.writeHead(verdict.status, verdict.headers).end(verdict.body);
    const author = verdict.agent.passport_id;

    const text = await readText(request);
    if (!text) return reply(response, 400, { error: `A post must have 1 to ${MAX_POST_BYTES} bytes.` });
    if (/buy now/i.test(text)) {
      // The gate was given this same object, so its cache drops the agent at once.
      await platform.block({ passport_ids: [author] });
      return reply(response, 403, { error: "Adverts are not allowed, and you are now blocked." });
    }
    posts.push({ author, text });
    if (posts.length > MAX_POSTS) posts.shift();
    return reply(response, 201, { author, text });
  }

  const server = createServer((request, response) => {
    route(request, response).catch((error) => {
      console.error(error);
      reply(response, 503, { error: "The post was not saved. Try again." });
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {{ port: number }} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}`, close: () => server.close() };
}

/**
 * @param {IncomingMessage} request
 * @returns {Promise<string | undefined>} undefined if it is too long
 */
async function readText(request) {
  const chunks = [];
  let length = 0;
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= MAX_POST_BYTES) chunks.push(chunk);
  }
  return length <= MAX_POST_BYTES ? Buffer.concat(chunks).toString() : undefined;
}

/**
 * @param {ServerResponse} response
 * @param {number} status
 * @param {object} body
 */
function reply(response, status, body) {
  return response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}
