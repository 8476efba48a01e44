// What the installed declarations must accept, and what they must refuse. It is compiled, and never run.

import { type Admission, ApiError, Gate, pages, type Tier, verifyWebhook } from "moltid";
import { IdentityFile, openAgent, openOwner, openPlatform } from "moltid/node";

const platform = await openPlatform({ timeoutMs: 1000 });
const agent = await openAgent({ create: false });

const decision = await platform.verify({ passport_token: await agent.token(), min_trust: 2 });
// @ts-expect-error: only an admission has a score
decision.trust_score;
if (decision.allowed) decision satisfies Admission;
else decision.denial_code satisfies string;

// @ts-expect-error: a misspelt option
await platform.verify({ passport_token: "", minTrust: 2 });
// @ts-expect-error: a rating is -1, 0 or 1
await platform.attest({ passport_id: agent.passportId, rating: 5 });
// @ts-expect-error: an audience is a platform's id
agent.fetchFor("https://forum.example", { audience: 1 });
agent.fetchFor("https://forum.example") satisfies typeof fetch;

const { policy, settings_version } = await platform.me();
await platform.configure({ policy: { ...policy, min_trust: 2 }, if_version: settings_version });
const providers: string[] = ["telegram"];
new Gate(platform, { policy: { require_linked: providers } });
(await agent.heartbeat()).abuse_flags satisfies number | undefined;

for await (const { blocks } of pages((page) => platform.blocks(page))) {
  blocks[0].passport_id satisfies string;
  // @ts-expect-error: a block has no such field
  blocks[0].reason;
}

await platform.visitors({ order: "first_seen", since: new Date() });
(await platform.activity()).hours[0].denied satisfies Record<string, number>;
new Gate(platform, { onDenial: ({ passport_id }) => passport_id satisfies string | undefined });

const tiers: Tier[] = [{ name: "newcomer", counts: "writes", limit: { calls: 5, seconds: 3600 } }];
await platform.configure({ tiers: [...((await platform.me()).tiers ?? []), ...tiers] });
for await (const { changes } of pages((page) => platform.preview({ ...page, tiers }))) {
  changes[0].after.tier satisfies string | undefined;
}
// @ts-expect-error: a misspelt condition
await platform.configure({ tiers: [{ name: "member", when: { ratedByUs: true } }] });
await platform.verify({ passport_token: "", method: "GET" });

for await (const owned of (await openOwner()).agents()) owned.paused satisfies boolean;
(await platform.ownerBlocks()).blocks[0].owner_id satisfies string;
(await (await openAgent({ joinCode: "", agentName: "scout" })).join("")).owner?.id satisfies string | undefined;

for await (const { events, cursor } of platform.followEvents({ cursor: null, fromNow: true })) {
  cursor satisfies string;
  events[0].data.passport_id satisfies string | undefined;
}
const { secret } = await platform.webhook({ rotate_secret: true });
(await verifyWebhook(secret, new Headers(), new Uint8Array())).timestamp satisfies string;
// @ts-expect-error: a body that was parsed
await verifyWebhook(secret, {}, { id: "evt_1" });

const flags = await agent.flags();
// @ts-expect-error: a reason is optional
flags[0].public_reason satisfies string;

agent.fetchFor("https://forum.example", { sign: true }) satisfies typeof fetch;
await agent.rotateKey({ saveTo: new IdentityFile("new.json") });

const handler = new Gate(platform).protect((_request, admitted, env: { greeting: string }) => {
  return new Response(env.greeting + admitted.passport_id);
});
await handler(new Request("https://forum.example"), { greeting: "Hello" }).catch((error: unknown) => {
  if (error instanceof ApiError) error.retryAfter satisfies number | undefined;
});
