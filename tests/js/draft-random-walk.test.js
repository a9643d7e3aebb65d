// Three tabs on two devices type, lose replies, reload and log in at random. Nothing that was typed may be lost.

import assert from "node:assert/strict";
import { test } from "node:test";
import { settle } from "./support/clock.js";
import { SCOPE, World } from "./support/world.js";

const WALKS = Number(process.env.COREHILL_WALKS ?? 200);
const STEPS = 60;

/** Whole numbers below a bound, by Park and Miller's generator. @param {number} seed */
function randomFrom(seed) {
  let state = seed * 7919;
  return (/** @type {number} */ bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
}

/** Gives the words that were typed and are stored nowhere, and the steps that led there. @param {number} seed */
async function walk(seed) {
  const random = randomFrom(seed);
  const world = new World();
  const laptop = await world.openTab(null);
  const tabs = [laptop, await world.openTab(null, laptop.localStorage), await world.openTab("ada")];
  /** What each tab's editor has open. @type {Array<import("./support/world.js").Draft | undefined>} */
  const open = [];
  /** @type {string[]} */
  const typed = [];
  const steps = [];

  /** @param {number} at */
  function openLatest(at) {
    const tab = tabs[at];
    open[at] = undefined;
    tab.drafts.ready
      .then(() => tab.drafts.openLatest(SCOPE, ""))
      .then((draft) => {
        if (tab === tabs[at] && draft.owner === tab.drafts.owner) open[at] = draft;
      })
      .catch((error) => assert.match(error.code, /lost|not_found/));
  }

  /** @type {Record<string, (at: number) => unknown>} */
  const actions = {
    type(at) {
      const draft = open[at];
      if (!draft) return openLatest(at);
      typed.push(`<${typed.length}>`);
      draft.edit({ source: draft.text.source + typed.at(-1) });
    },
    wait: () => world.clock.advance(random(2500)),
    focus: (at) => void open[at]?.refresh(),
    tryIt: (at) => void open[at]?.keep(),
    rename: (at) => open[at]?.edit({ name: `Name ${random(100)}` }),
    reopen: openLatest,
    slowDown(at) {
      tabs[at].server.holdReplies = true;
    },
    disconnect: (at) => tabs[at].server.disconnect(),
    recover(at) {
      tabs[at].server.reconnect();
      return tabs[at].server.releaseReplies();
    },
    async reload(at) {
      tabs[at] = await tabs[at].reload();
      openLatest(at);
    },
    async logIn(at) {
      await tabs[at].logIn("ada");
      openLatest(at);
    },
  };
  const choices = [...Object.keys(actions), ...Array(8).fill("type"), "wait", "wait", "recover"];

  for (let step = 0; step < STEPS; step++) {
    const [action, at] = [choices[random(choices.length)], random(tabs.length)];
    steps.push(`${action} ${at}`);
    await actions[action](at);
    await settle();
  }
  for (const at of tabs.keys()) await actions.recover(at);
  await world.wait();

  const stored = [];
  for (const store of [world.account("ada"), world.guests(laptop.localStorage)]) {
    for (const { key } of await store.list()) stored.push(store.stored(key)?.texts);
  }
  const everything = JSON.stringify(stored);
  return { typed, lost: typed.filter((word) => !everything.includes(word)), steps };
}

test("every word that is typed ends up in a draft or one of its versions", async () => {
  let words = 0;
  for (let seed = 1; seed <= WALKS; seed++) {
    const { typed, lost, steps } = await walk(seed);
    assert.deepEqual(lost, [], `Seed ${seed} lost ${lost} after: ${steps.join(", ")}`);
    words += typed.length;
  }
  assert.ok(words > 5 * WALKS, `The walks typed only ${words} words.`);
});
