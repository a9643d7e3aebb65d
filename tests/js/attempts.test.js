import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Attempts } from "../../client/corehill/web/editor/state/attempts.js";
import { lineupOf, resultOf } from "../../client/corehill/web/editor/state/result.js";
import { AttemptHistory } from "../../client/corehill/web/lib/attempts.js";
import { settle } from "./support/clock.js";
import { ManualConnection } from "./support/connection.js";
import { storeOver } from "./support/storage.js";
import { versionsOf, World } from "./support/world.js";

/** @param {number} id @param {number} rival */
const match = (id, rival, status = "finished") => ({
  id,
  kind: "trial",
  status,
  seats: [{ entry: rival }, { entry: null }],
});

/** @param {number} score @param {object[]} [matches] */
const report = (score, matches = []) => ({ score, matches });

async function setUp() {
  const tab = await new World().openTab(null);
  const draft = await tab.write("first", "imp.core");
  const [server, history] = [new ManualConnection(), new AttemptHistory(storeOver())];
  const reopen = () => new Attempts({ server, history, draft, league: "tiny" });
  const attempts = reopen();
  /** @param {object} answer */
  const tried = (answer) => Promise.all([attempts.tryIt(), server.last.answer(answer)]);
  return { tab, draft, server, attempts, reopen, tried };
}

describe("trials", () => {
  test("a trial keeps a version, and its result goes stale at the next edit", async () => {
    const { tab, draft, server, attempts, tried } = await setUp();
    await tried(report(1));
    assert.deepEqual([server.last.fields.name, server.last.fields.source], ["imp", "first"]);
    assert.equal(attempts.stale, false);
    draft.edit({ source: "second" });
    await draft.save();
    assert.equal(attempts.stale, true);
    assert.deepEqual(versionsOf(tab.drafts.guestStore, draft), ["second", "first"]);
  });

  test("a result is compared with that of the code before, however often it is tried", async () => {
    const { draft, attempts, tried } = await setUp();
    await tried(report(1));
    draft.edit({ source: "second" });
    await tried(report(2));
    await tried(report(2));
    assert.equal(attempts.latest.value?.earlier?.score, 1);
  });

  test("a result is not compared with one of the same code, or against another rival", async () => {
    const { draft, server, attempts, tried } = await setUp();
    await tried(report(1));
    await Promise.all([attempts.submit(), server.last.answer({ id: 3 })]);
    await tried(report(2));
    assert.equal(attempts.latest.value?.earlier, undefined);
    draft.edit({ source: "second" });
    await Promise.all([attempts.tryIt(7), server.last.answer(report(3))]);
    assert.equal(attempts.latest.value?.earlier, undefined);
  });

  test("a trial that loses its connection goes on with the next", async () => {
    const { server, attempts } = await setUp();
    attempts.tryIt();
    server.disconnect();
    await server.last.refuse("lost");
    server.reconnect();
    await Promise.all([attempts.resume(), server.last.answer(report(1))]);
    assert.deepEqual([resultOf(attempts).report?.score, resultOf(attempts).live], [1, undefined]);
  });

  test("a late answer does not replace a newer one", async () => {
    const { server, attempts, tried } = await setUp();
    attempts.tryIt();
    const slow = server.last;
    await tried(report(2));
    slow.progress({ done: 1, total: 2 });
    await slow.answer(report(1));
    assert.deepEqual([resultOf(attempts).report?.score, resultOf(attempts).live], [2, undefined]);
  });

  test("a refused trial shows why, beside the result before it", async () => {
    const { server, attempts, tried } = await setUp();
    await tried(report(1));
    attempts.tryIt();
    await server.last.refuse("bad_source");
    const { error, report: shown, attempt } = resultOf(attempts);
    assert.deepEqual([error?.code, shown?.score, attempt?.pending], ["bad_source", 1, undefined]);
  });

  test("whoever leaves during a trial comes back to it", async () => {
    const { server, attempts, reopen } = await setUp();
    attempts.tryIt(7);
    attempts.close();
    await server.last.refuse("lost");
    const reopened = reopen();
    reopened.resume();
    assert.deepEqual([server.requests.length, server.last.fields.opponents], [2, [7]]);
    await server.last.answer(report(1));
    assert.equal(resultOf(reopened).report?.score, 1);
  });

  test("replays end with the connection, and are asked for again on the next", async () => {
    const { draft, server, attempts, tried } = await setUp();
    await tried(report(1, [match(1, 7)]));
    draft.edit({ source: "second" });
    server.reconnect();
    assert.equal(resultOf(attempts).replay, null);
    attempts.resume();
    assert.equal(server.last.fields.source, "first");
    await server.last.answer(report(1, [match(2, 7)]));
    assert.deepEqual(resultOf(attempts).replay, { match: 2, trial: true });
  });
});

describe("the match on show", () => {
  test("there is none until the board's order is known", async () => {
    const { server, attempts } = await setUp();
    attempts.tryIt();
    server.last.progress({ done: 1, total: 2, match: match(2, 8) });
    assert.deepEqual([resultOf(attempts).matches.length, resultOf(attempts).shown], [1, undefined]);
    assert.deepEqual(lineupOf(resultOf(attempts).shown, undefined, 5), { opponents: [5], seat: undefined });
    server.last.progress({ done: 1, total: 2, report: report(1, [match(1, 7), match(2, 8, "queued")]) });
    const { matches, shown } = resultOf(attempts);
    assert.deepEqual(lineupOf(shown, undefined, 5), { opponents: [7], seat: 1 });
    assert.deepEqual(lineupOf(shown, 8, 5), { opponents: [8], seat: undefined });
    assert.equal(matches[1].match.status, "finished");
  });

  test("the chosen rival stays chosen in the next trial, and after a reload", async () => {
    const { attempts, reopen, tried } = await setUp();
    await tried(report(1, [match(1, 7), match(2, 8)]));
    attempts.choose("8");
    await tried(report(1, [match(3, 7), match(4, 8)]));
    assert.equal(resultOf(reopen()).shown?.match.id, 4);
  });
});

describe("submissions", () => {
  test("a receipt gives the entry, and the warriors that it retired", async () => {
    const { server, attempts } = await setUp();
    attempts.submit();
    assert.equal(resultOf(attempts).sending, true);
    await server.last.answer({ id: 12, retired: ["Old imp"] });
    const { attempt, sending } = resultOf(attempts);
    assert.deepEqual([attempt?.entry, attempt?.retired, sending], [12, ["Old imp"], undefined]);
  });

  test("a tournament's entry goes to the tournament", async () => {
    const { server, attempts } = await setUp();
    attempts.submit("cup");
    await server.last.answer({ name: "Imp" });
    assert.equal(server.last.type, "enter_tournament");
    assert.deepEqual(attempts.latest.value?.entered, { name: "Imp", tournament: "cup" });
  });

  test("one that is made while the connection is down gets its receipt, and no expired trial replaces it", async () => {
    const { server, attempts, tried } = await setUp();
    await tried(report(1));
    server.disconnect();
    attempts.submit();
    await server.last.refuse("lost");
    server.reconnect();
    await Promise.all([attempts.resume(), settle()]);
    await server.last.answer({ id: 12 });
    assert.deepEqual([attempts.latest.value?.entry, resultOf(attempts).sending], [12, undefined]);
  });

  test("after a reload it is sent again under the same key", async () => {
    const { server, attempts, reopen } = await setUp();
    attempts.submit();
    const reloaded = reopen();
    await Promise.all([reloaded.resume(), server.last.answer({ id: 12 })]);
    assert.deepEqual(server.requests[1].fields, server.requests[0].fields);
    assert.equal(reopen().latest.value?.entry, 12);
  });

  test("it is never sent again as somebody else, who finds nothing of it", async () => {
    const { server, attempts, reopen } = await setUp();
    attempts.submit();
    server.disconnect();
    await server.last.refuse("lost");
    server.logIn("bob");
    server.reconnect();
    await settle();
    assert.deepEqual([server.requests.length, reopen().latest.value?.entry], [1, undefined]);
  });
});
