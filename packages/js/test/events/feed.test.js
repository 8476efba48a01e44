// Reading and following the feed.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Owner, Platform, pages } from "../../src/index.js";
import { API_KEY, mockTimers, scriptedFetch } from "../support/fakes.js";
import { realServer } from "../support/real.js";

const server = await realServer({ after });
const LATER_EVENT = { id: "evt_1", type: "a.b", timestamp: "2027-01-15T08:00:00.025Z", data: { price: 5 }, area: "eu" };

/** `change` makes one `settings.changed` for each number, which `numbers` reads back. */
async function newAccount(Account = Platform) {
  const connection = { url: server.url, apiKey: await server.apiKey() };
  async function change(...days) {
    for (const min_age_days of days) {
      await new Platform(connection).configure({ policy: { min_age_days } });
      await server.runWorkers();
    }
  }
  return { account: new Account(connection), change };
}

function numbers(batches) {
  return batches.flatMap(({ events }) => events).map(({ data }) => data.after.policy.min_age_days);
}

async function all(batches) {
  const list = [];
  for await (const batch of batches) list.push(batch);
  return list;
}

function page(next_cursor, has_more, events = []) {
  return Response.json({ data: { events, next_cursor, has_more } });
}

function scripted(t, responses) {
  const fetch = scriptedFetch(t, responses);
  return { fetch, platform: new Platform({ url: server.url, apiKey: API_KEY, fetch, attempts: 1 }) };
}

for (const Account of [Platform, Owner]) {
  test(`a kept cursor gives ${Account.name} each later event once`, async () => {
    const { account, change } = await newAccount(Account);
    await change(1, 2);
    const [first] = await all(account.readEvents());
    assert.deepEqual(numbers([first]), [1, 2]);
    assert.deepEqual(await all(account.readEvents({ cursor: first.cursor })), []);
    await change(3);
    assert.deepEqual(numbers(await all(account.readEvents({ cursor: first.cursor }))), [3]);
  });

  test(`${Account.name} follows from now, until its signal aborts`, async () => {
    const { account, change } = await newAccount(Account);
    await change(1);
    const controller = new AbortController();
    const batches = account.followEvents({ fromNow: true, pollSeconds: 3600 }, { signal: controller.signal });
    assert.deepEqual((await batches.next()).value.events, []);
    await change(2);
    assert.deepEqual(numbers([(await batches.next()).value]), [2]);
    const waiting = batches.next();
    controller.abort();
    assert.equal((await waiting).done, true);
  });
}

test("a cursor outranks fromNow", async () => {
  const { account, change } = await newAccount();
  const [{ cursor }] = await all(account.readEvents({ fromNow: true }));
  await change(1);
  assert.deepEqual(numbers(await all(account.readEvents({ cursor, fromNow: true }))), [1]);
});

test("pages ends with the feed's last page, in either order", async () => {
  const { account, change } = await newAccount();
  await change(1, 2, 3);
  const list = (newest_first) => all(pages(({ cursor }) => account.events({ cursor, limit: 2, newest_first })));
  assert.deepEqual(numbers(await list(false)), [1, 2, 3]);
  assert.deepEqual(numbers(await list(true)), [3, 2, 1]);
});

test("an empty page is not the end, and a later type and its fields are kept", async (t) => {
  const { platform } = scripted(t, [page("1", true), page("2", false, [LATER_EVENT])]);
  assert.deepEqual(await all(platform.readEvents()), [
    { events: [], cursor: "1" },
    { events: [LATER_EVENT], cursor: "2" },
  ]);
});

test("a cursor that leads nowhere is an error", async (t) => {
  for (const cursor of ["1", null]) {
    const { platform } = scripted(t, [page(cursor, true)]);
    await assert.rejects(all(platform.readEvents({ cursor: "1" })), { name: "UnexpectedAnswerError" });
  }
});

test("following waits out an outage at growing gaps, and then polls", async (t) => {
  const pass = mockTimers(t);
  const outage = () => new Response("", { status: 503 });
  const busy = new Response("", { status: 429, headers: { "retry-after": "60" } });
  const { platform, fetch } = scripted(t, [
    outage(),
    outage(),
    busy,
    page("1", false),
    page("2", false, [LATER_EVENT]),
  ]);
  const onError = t.mock.fn();
  const next = platform.followEvents({ cursor: "1", onError }).next();
  for (const [index, seconds] of [1, 2, 60, 5].entries()) {
    await pass(seconds * 1000 - 1);
    assert.equal(fetch.mock.callCount(), index + 1);
    await pass(1);
  }
  assert.deepEqual((await next).value, { events: [LATER_EVENT], cursor: "2" });
  assert.equal(onError.mock.callCount(), 3);
});

test("following ends when its key is refused", async () => {
  const platform = new Platform({ url: server.url, apiKey: API_KEY });
  await assert.rejects(platform.followEvents().next(), { code: "invalid_api_key" });
});

test("bad arguments are named", async (t) => {
  const { platform } = scripted(t, []);
  await assert.rejects(platform.readEvents("0001").next(), new TypeError("give the cursor as { cursor }"));
  await assert.rejects(platform.followEvents("0001").next(), new TypeError("give the cursor as { cursor }"));
  await assert.rejects(platform.readEvents({ cursor: 1 }).next(), new TypeError("cursor must be a string"));
  await assert.rejects(platform.followEvents({ curser: "1" }).next(), new TypeError("curser is not an option"));
  await assert.rejects(platform.followEvents({ pollSeconds: 0 }).next(), { message: /^pollSeconds must be/ });
});
