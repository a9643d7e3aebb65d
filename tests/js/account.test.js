import assert from "node:assert/strict";
import { test } from "node:test";
import { Account } from "../../client/corehill/web/lib/account.js";
import { settle } from "./support/clock.js";
import { ManualConnection } from "./support/connection.js";
import { storeOver } from "./support/storage.js";

/** @param {string} player @param {number} player_id */
const login = (player, player_id) => ({
  player,
  player_id,
  token: `${player}'s`,
  host: false,
  unread: 0,
  awaiting_approval: false,
});

function setUp(tab = storeOver(), browser = storeOver()) {
  const connection = new ManualConnection();
  /** @type {Map<string, () => void>} */
  const topics = new Map();
  const transport = {
    reconnections: 0,
    send: connection.call.bind(connection),
    tell() {},
    /** @param {string} topic @param {() => void} listener */
    subscribe(topic, listener) {
      topics.set(topic, listener);
      return () => void topics.delete(topic);
    },
    reconnect: () => void transport.reconnections++,
  };
  return { account: new Account(transport, browser, tab), connection, transport, topics, browser, tab };
}

test("a rename changes the name, and keeps what the tab holds", async () => {
  const { account, connection, topics, tab } = setUp();
  tab.write("attempts", "a guest's");
  account.loggedIn(login("ada", 1));
  topics.get("account:1")?.();
  await connection.last.answer(login("lovelace", 1));
  assert.deepEqual([account.name.value, tab.read("attempts")], ["lovelace", "a guest's"]);
});

test("a revoked login is explained, and leaves only the edits that the server lacks", async () => {
  const { account, connection, topics, browser, tab } = setUp();
  account.loggedIn(login("ada", 1));
  for (const key of ["attempts", "hole", "unsent.imp"]) tab.write(key, "ada's");
  account.refresh();
  await connection.last.refuse("login_required");
  assert.deepEqual([account.id.value, account.ending.value], [null, "Your login has ended."]);
  assert.deepEqual([browser.keys(""), tab.keys(""), topics.size], [[], ["unsent.imp"], 0]);
});

test("a revoked token does not take another tab's newer one with it", async () => {
  const { account, connection, transport, browser } = setUp();
  account.loggedIn(login("ada", 1));
  account.refresh();
  browser.remember("token", "bob's");
  await connection.last.refuse("login_required");
  account.followOtherTabs();
  assert.deepEqual([browser.recall("token"), transport.reconnections], ["bob's", 1]);
});

test("a tab that is reloaded under another account is emptied", async () => {
  const before = setUp();
  before.account.loggedIn(login("ada", 1));
  before.tab.write("attempts", "ada's");
  before.browser.remember("token", "bob's");
  const { account, connection, tab } = setUp(before.tab, before.browser);
  const greeting = account.greet();
  await settle();
  await Promise.all([greeting, connection.last.answer(login("bob", 2))]);
  assert.deepEqual([account.name.value, tab.read("attempts")], ["bob", null]);
});

test("an answer about a login that has ended does not bring it back", async () => {
  const { account, connection } = setUp();
  account.loggedIn(login("ada", 1));
  account.refresh();
  await account.logOut(async () => {});
  await connection.last.answer(login("ada", 1));
  assert.deepEqual([account.id.value, account.ending.value], [null, ""]);
});

test("logging out is not reported as a surprise when its news overtakes its answer", async () => {
  const { account, connection, browser } = setUp();
  account.loggedIn(login("ada", 1));
  const leaving = account.logOut(() => connection.call("log_out", {}));
  browser.remember("token", null);
  account.followOtherTabs();
  await Promise.all([leaving, connection.last.refuse("lost")]);
  assert.deepEqual([account.id.value, account.ending.value], [null, ""]);
});
