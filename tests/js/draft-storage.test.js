import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { MemoryStorage } from "./support/storage.js";
import { contents, SCOPE, versionsOf, World } from "./support/world.js";

async function guestTab(localStorage = new MemoryStorage()) {
  const world = new World();
  return { world, tab: await world.openTab(null, localStorage), store: world.guests(localStorage) };
}

describe("earlier versions", () => {
  test("ordinary typing keeps one version every five minutes", async () => {
    const { world, tab, store } = await guestTab();
    const draft = await tab.write("minute 0");
    for (let minute = 1; minute <= 8; minute++) {
      await world.clock.advance(61_000);
      draft.edit({ source: `minute ${minute}` });
      await draft.save();
    }
    assert.deepEqual(versionsOf(store, draft), ["minute 8", "minute 4"]);
  });

  test("cutting most of the text keeps what was there", async () => {
    const { world, tab, store } = await guestTab();
    const draft = await tab.write("a long and precious program");
    draft.edit({ source: "x" });
    await world.wait();
    assert.deepEqual(versionsOf(store, draft), ["x", "a long and precious program"]);
  });

  test("the latest 20 are kept", async () => {
    const { tab, store } = await guestTab();
    const draft = await tab.write("text 0");
    for (let count = 1; count <= 30; count++) {
      await draft.keep();
      draft.edit({ source: `text ${count}` });
    }
    await draft.save();
    const expected = Array.from({ length: 21 }, (_, age) => `text ${30 - age}`);
    assert.deepEqual(versionsOf(store, draft), expected);
  });
});

describe("opening", () => {
  test("a starter is not stored until it is edited", async () => {
    const { world, tab, store } = await guestTab();
    await tab.drafts.openLatest(SCOPE, "starter");
    await world.wait();
    assert.deepEqual(await contents(store), {});
  });

  test("the latest draft is shared with related leagues, but not with others", async () => {
    const { world, tab } = await guestTab();
    await tab.write("older", "Old");
    await world.wait();
    await tab.write("newer", "New");
    const opened = async (/** @type {object} */ scope) =>
      (await tab.drafts.openLatest({ ...SCOPE, ...scope }, "starter")).text.source;
    assert.equal(await opened({ league: "nano" }), "newer");
    assert.equal(await opened({ league: "pond", kin: ["pond"] }), "starter");
    assert.equal(await opened({ task: "echo" }), "starter");
  });

  test("a text from elsewhere never replaces a draft, and is stored once", async () => {
    const { tab, store } = await guestTab();
    await tab.write("mine");
    for (const source of ["theirs", "theirs", "mine"]) await tab.drafts.openWith(SCOPE, "Imp", source);
    assert.deepEqual(await contents(store), { Imp: "mine", "Imp 2": "theirs" });
  });
});

describe("a browser's limits", () => {
  test("when storage is short, earlier versions make way for the present text", async () => {
    const { tab, store } = await guestTab();
    const draft = await tab.write("a".repeat(1000));
    tab.localStorage.limitTo(1500);
    await draft.keep();
    draft.edit({ source: "b".repeat(1000) });
    await draft.save();
    assert.deepEqual(versionsOf(store, draft), ["b".repeat(1000)]);
  });

  test("when storage is full, the writer is warned, and the draft does not conflict with itself", async () => {
    const { world, tab, store } = await guestTab();
    tab.localStorage.limitTo(0);
    const draft = await tab.write("first");
    assert.match(draft.error.value?.message ?? "", /Download it, or register/);
    assert.equal(tab.drafts.atRisk, true);
    tab.localStorage.limitTo(Infinity);
    draft.edit({ source: "second" });
    await world.wait();
    assert.deepEqual(await contents(store), { Imp: "second" });
    assert.equal(draft.error.value, null);
  });

  test("the 201st draft is refused with the reason", async () => {
    const { tab } = await guestTab();
    for (let count = 0; count < 200; count++) await tab.write("text");
    const extra = await tab.write("one more");
    assert.equal(extra.error.value?.message, "Too many drafts: the limit is 200. Delete one first.");
  });

  test("damaged entries are passed over", async () => {
    const damaged = { "corehill.drafts.a": "{", "corehill.drafts.b": '{"info": {}, "texts": []}' };
    const { tab } = await guestTab(new MemoryStorage(damaged));
    assert.deepEqual(await tab.drafts.guestStore.list(), []);
  });
});

describe("what releases stored", () => {
  const FIRST_RELEASE = { "corehill.draft.tiny": "latest", "corehill.earlier.tiny": "before that" };

  test("0.1.0: a text and the one before it become one draft, once", async () => {
    const { tab, store } = await guestTab(new MemoryStorage(FIRST_RELEASE));
    const draft = await (await tab.reload()).drafts.openLatest(SCOPE, "starter");
    assert.deepEqual(versionsOf(store, draft), ["latest", "before that"]);
    assert.deepEqual(Object.keys(tab.localStorage), [`corehill.drafts.${draft.text.key}`]);
  });

  test("0.1.0: the text of a player who is logged in joins the account", async () => {
    const world = new World();
    await world.openTab("ada", new MemoryStorage({ ...FIRST_RELEASE, "corehill.token": "token" }));
    assert.deepEqual(await contents(world.account("ada")), { "My draft": "latest" });
  });

  test("0.2.0: a guest's draft opens, and a tab's own edits reach the account", async () => {
    const where = { league: "tiny", task: null };
    const guest = {
      info: { ...where, key: "g", name: "Guest's", revision: 2, saved_at: 2 },
      texts: [
        { revision: 2, saved_at: 2, source: "present" },
        { revision: 1, saved_at: 1, source: "earlier" },
      ],
    };
    const text = { ...where, key: "u", name: "Unsent", source: "typed", revision: 0, keep: true };
    const world = new World();
    const tab = await world.openTab(
      null,
      new MemoryStorage({ "corehill.drafts.g": JSON.stringify(guest) }),
      new MemoryStorage({
        "corehill.touched": '["g"]',
        "corehill.unsent.u": JSON.stringify({ player: "ada", text }),
      }),
    );
    assert.equal((await tab.drafts.guestStore.read("g", 1)).source, "earlier");
    await tab.logIn("ada");
    assert.deepEqual(await contents(world.account("ada")), { "Guest's": "present", Unsent: "typed" });
  });
});
