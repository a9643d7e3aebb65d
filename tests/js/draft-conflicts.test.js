import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { settle } from "./support/clock.js";
import { refusal } from "./support/connection.js";
import { contents, SCOPE, versionsOf, World } from "./support/world.js";

/** One draft, open in two tabs. @param {string | null} player @param {boolean} sameDevice */
async function twoTabs(player, sameDevice) {
  const world = new World();
  const firstTab = await world.openTab(player);
  const secondTab = await world.openTab(player, sameDevice ? firstTab.localStorage : undefined);
  const first = await firstTab.write("shared");
  const second = await secondTab.drafts.open(first.text.key);
  const store = player ? world.account(player) : world.guests(firstTab.localStorage);
  return { world, firstTab, secondTab, first, second, store };
}

const SETUPS = {
  "a guest's two tabs": () => twoTabs(null, true),
  "a player's two tabs": () => twoTabs("ada", true),
  "a player's two devices": () => twoTabs("ada", false),
};

for (const [title, setUp] of Object.entries(SETUPS)) {
  describe(title, () => {
    test("an edit on a stale revision becomes a copy, and the writer is told", async () => {
      const { world, first, second, store } = await setUp();
      first.edit({ source: "from the first" });
      await world.wait();
      second.edit({ source: "from the second" });
      await world.wait();
      assert.deepEqual(await contents(store), { Imp: "from the first", "Imp (copy)": "from the second" });
      assert.match(second.notice.value, /“Imp” was changed somewhere else.*Both are kept/);
      assert.equal(first.notice.value, "");
      assert.ok(first.saved.value && second.saved.value);
    });

    test("after a conflict, each goes on with its own draft", async () => {
      const { world, first, second, store } = await setUp();
      for (const round of [1, 2, 3]) {
        first.edit({ source: `first ${round}` });
        second.edit({ source: `second ${round}` });
        await world.wait();
      }
      assert.deepEqual(await contents(store), { Imp: "first 3", "Imp (copy)": "second 3" });
    });

    test("the same text from both is no conflict", async () => {
      const { world, first, second, store } = await setUp();
      for (const draft of [first, second]) draft.edit({ source: "agreed" });
      await world.wait();
      second.edit({ source: "agreed, and more" });
      await world.wait();
      assert.deepEqual(await contents(store), { Imp: "agreed, and more" });
    });

    test("a tab without edits catches up, and keeps what it found as a version", async () => {
      const { world, first, second, store } = await setUp();
      first.edit({ source: "newer", name: "Dwarf" });
      await world.wait();
      await second.refresh();
      assert.deepEqual([second.text.name, second.text.source], ["Dwarf", "newer"]);
      second.edit({ source: "newest" });
      await world.wait();
      assert.deepEqual(versionsOf(store, first), ["newest", "newer"]);
    });

    test("catching up never replaces unsaved edits", async () => {
      const { world, first, second } = await setUp();
      first.edit({ source: "newer" });
      await world.wait();
      const refreshing = second.refresh();
      second.edit({ source: "typed meanwhile" });
      await refreshing;
      assert.equal(second.text.source, "typed meanwhile");
    });

    test("a rename on a stale revision does not bring the old text back", async () => {
      const { world, first, second, store } = await setUp();
      first.edit({ source: "newer" });
      await world.wait();
      second.edit({ name: "Dwarf" });
      await world.wait();
      assert.deepEqual(await contents(store), { Dwarf: "newer" });
    });

    test("typing in one does not undo a rename in the other", async () => {
      const { world, first, second, store } = await setUp();
      first.edit({ name: "Dwarf" });
      await world.wait();
      second.edit({ source: "typed" });
      await world.wait();
      assert.deepEqual([await contents(store), second.text.name], [{ Dwarf: "typed" }, "Dwarf"]);
    });

    test("two that save a deleted draft again do not overwrite each other", async () => {
      const { world, first, second, store } = await setUp();
      await store.remove(first.text.key);
      first.edit({ source: "one" });
      await world.wait();
      second.edit({ source: "other" });
      await world.wait();
      assert.deepEqual(await contents(store), { Imp: "one", "Imp (copy)": "other" });
    });

    test("a copy's name fits the limit of 48 characters", async () => {
      const { world, first, second } = await setUp();
      first.edit({ source: "one" });
      second.edit({ source: "other", name: "n".repeat(48) });
      await world.wait();
      assert.equal(second.text.name, `${"n".repeat(40)} (copy)`);
    });

    test("a draft deleted elsewhere stays on screen, and stays deleted until it is edited", async () => {
      const { world, first, second, store } = await setUp();
      await first.remove();
      await second.refresh();
      await world.wait();
      assert.equal(second.text.source, "shared");
      assert.deepEqual(await contents(store), {});
      second.edit({ source: "still wanted" });
      await world.wait();
      assert.deepEqual(await contents(store), { Imp: "still wanted" });
    });

    test("deleting a draft drops its unsaved edits", async () => {
      const { world, first, store } = await setUp();
      first.edit({ source: "unwanted" });
      await first.remove();
      await world.wait();
      assert.deepEqual(await contents(store), {});
    });
  });
}

describe("a slow or lost connection", () => {
  test("edits made offline are saved once it is back", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    firstTab.server.disconnect();
    first.edit({ source: "offline" });
    await world.wait();
    assert.deepEqual([first.saved.value, first.error.value, firstTab.drafts.atRisk], [false, null, true]);
    firstTab.server.reconnect();
    await world.wait();
    assert.deepEqual(await contents(store), { Imp: "offline" });
    assert.deepEqual([first.saved.value, firstTab.drafts.atRisk], [true, false]);
  });

  test("edits made offline outlast a reload, and still yield to another device", async () => {
    const { world, firstTab, first, second, store } = await twoTabs("ada", false);
    firstTab.server.disconnect();
    first.edit({ source: "offline" });
    second.edit({ source: "online" });
    await world.wait();
    const reloaded = await firstTab.reload();
    assert.deepEqual(await contents(store), { Imp: "online", "Imp (copy)": "offline" });
    assert.deepEqual(Object.keys(reloaded.sessionStorage), []);
  });

  test("opening a draft again gives its unsaved text", async () => {
    const { firstTab, first } = await twoTabs("ada", false);
    firstTab.server.disconnect();
    first.edit({ source: "offline" });
    assert.equal(await firstTab.drafts.open(first.text.key), first);
  });

  test("what is typed during a save follows it", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    firstTab.server.holdReplies = true;
    first.edit({ source: "sent first" });
    await world.wait();
    first.edit({ source: "typed meanwhile" });
    await firstTab.server.releaseReplies();
    assert.equal(first.saved.value, false);
    await world.wait();
    assert.deepEqual(await contents(store), { Imp: "typed meanwhile" });
  });

  test("a save whose reply was lost is repeated without a conflict", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    firstTab.server.holdReplies = true;
    first.edit({ source: "arrived" });
    await world.wait();
    firstTab.server.disconnect();
    firstTab.server.reconnect();
    await world.wait();
    assert.deepEqual(await contents(store), { Imp: "arrived" });
    assert.equal(first.saved.value, true);
  });

  test("text typed after a lost reply is no conflict", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    firstTab.server.holdReplies = true;
    first.edit({ source: "arrived" });
    await world.wait();
    firstTab.server.disconnect();
    first.edit({ source: "arrived, and more" });
    firstTab.server.reconnect();
    await world.wait();
    assert.deepEqual(await contents(store), { Imp: "arrived, and more" });
  });

  test("a draft that is deleted during a save does not come back", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    firstTab.server.holdReplies = true;
    first.edit({ source: "sent first" });
    await world.wait();
    first.edit({ source: "typed meanwhile" });
    const removing = first.remove();
    await firstTab.server.releaseReplies();
    await removing;
    await world.wait();
    assert.deepEqual(await contents(store), {});
  });

  test("a late answer about the original does not replace the copy's text", async () => {
    const { world, secondTab, first, second } = await twoTabs("ada", false);
    first.edit({ source: "from the first" });
    await world.wait();
    secondTab.server.holdReplies = true;
    second.refresh();
    secondTab.server.holdReplies = false;
    second.edit({ source: "from the second" });
    await world.wait();
    await secondTab.server.releaseReplies();
    assert.equal(second.text.source, "from the second");
  });

  test("a refusal is shown, and is retried only if the server names a time", async () => {
    for (const retryAfter of [2, undefined]) {
      const { world, firstTab, first } = await twoTabs("ada", false);
      firstTab.server.refuseWith = refusal("limit", retryAfter);
      first.edit({ source: "too much" });
      await world.wait();
      assert.deepEqual([first.error.value?.message, firstTab.drafts.atRisk], ["limit", true]);
      firstTab.server.refuseWith = null;
      await world.wait();
      assert.equal(first.saved.value, retryAfter !== undefined);
    }
  });
});

describe("logging in and out", () => {
  test("a guest's drafts join the account with their versions, and leave the browser", async () => {
    const world = new World();
    const tab = await world.openTab(null);
    const draft = await tab.write("tried");
    await draft.keep();
    draft.edit({ source: "not yet saved" });
    await tab.logIn("ada");
    assert.deepEqual(versionsOf(world.account("ada"), draft), ["not yet saved", "tried"]);
    await world.wait();
    assert.deepEqual([Object.keys(tab.localStorage), Object.keys(tab.sessionStorage)], [[], []]);
  });

  test("what a guest wrote in another tab joins the account too", async () => {
    const world = new World();
    const closed = await world.openTab(null);
    await closed.write("from another tab");
    await world.openTab("ada", closed.localStorage);
    assert.deepEqual(await contents(world.account("ada")), { Imp: "from another tab" });
    assert.deepEqual(Object.keys(closed.localStorage), []);
  });

  test("a move that is refused says why, and is tried again when the server names a time", async () => {
    const world = new World();
    const tab = await world.openTab(null);
    await tab.write("precious");
    tab.server.refuseWith = refusal("limit", 2);
    await tab.logIn("ada");
    assert.equal(tab.drafts.moveError.value?.message, "limit");
    tab.server.refuseWith = null;
    await world.wait();
    assert.deepEqual(
      [await contents(world.account("ada")), tab.drafts.moveError.value],
      [{ Imp: "precious" }, null],
    );
  });

  test("a move that is cut short leaves the guest's draft, and ends at the next connection", async () => {
    const world = new World();
    const tab = await world.openTab(null);
    await tab.write("precious");
    tab.server.holdReplies = true;
    await tab.logIn("ada");
    tab.server.disconnect();
    await tab.drafts.ready;
    assert.deepEqual(await contents(world.guests(tab.localStorage)), { Imp: "precious" });
    tab.server.reconnect();
    await tab.drafts.ready;
    assert.deepEqual(Object.keys(tab.localStorage), []);
    assert.deepEqual(await contents(world.account("ada")), { Imp: "precious" });
  });

  test("what another tab saves during the move follows it", async () => {
    const { world, firstTab, second, store } = await twoTabs(null, true);
    firstTab.server.holdReplies = true;
    await firstTab.logIn("ada");
    second.edit({ source: "typed during the move" });
    await world.wait();
    await firstTab.server.releaseReplies();
    assert.deepEqual(await contents(world.account("ada")), { Imp: "typed during the move" });
    assert.deepEqual(await contents(store), {});
  });

  test("a guest's draft that the account has too keeps the account's text as a version", async () => {
    const { world, firstTab, secondTab, second } = await twoTabs(null, true);
    await firstTab.logIn("ada");
    second.edit({ source: "typed before this tab heard of the login" });
    await secondTab.logIn("ada");
    const expected = ["typed before this tab heard of the login", "shared"];
    assert.deepEqual(versionsOf(world.account("ada"), second), expected);
  });

  test("unsent edits go to their own player, and never to the next one", async () => {
    const { world, firstTab, first, store } = await twoTabs("ada", false);
    first.edit({ source: "ada's secret" });
    await firstTab.logIn(null);
    await firstTab.logIn("bob");
    await world.wait();
    await assert.rejects(firstTab.drafts.open(first.text.key), { code: "not_found" });
    const reloaded = await firstTab.reload();
    assert.deepEqual(await reloaded.drafts.list(SCOPE), []);
    await reloaded.logIn("ada");
    await settle();
    assert.deepEqual(await contents(store), { Imp: "ada's secret" });
  });
});
