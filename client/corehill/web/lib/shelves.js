// Where drafts are kept: on the server for a player, and in the browser for a guest. Both behave alike.

import { Refusal, server } from "./server.js";
import { browser, freshKey } from "./storage.js";

const VERSIONS_KEPT = 20;
const MOST_DRAFTS = 200;
const STORED = "drafts.";

/** @typedef {{key: string, league: string, task: string | null, name: string, source: string, revision: number, keep: boolean}} Saving */
/** @typedef {{revision: number, saved_at: number, source: string}} Text */
/** @typedef {{info: Wire.DraftInfo, texts: Text[]}} Stored The present text comes first. */

export const playerShelf = {
  list: () => server.call("list_drafts", {}),
  /** @param {string} key @param {number} [revision] */
  read: (key, revision) => server.call("get_draft", { key, revision }),
  /** @param {Saving} draft */
  save: (draft) => server.call("save_draft", draft),
  /** @param {string} key */
  remove: (key) => server.call("delete_draft", { key }),
};

/** @param {string} key @returns {Stored | null} */
function stored(key) {
  const found = browser.read(STORED + key);
  return found?.info && found.texts?.length ? found : null;
}

/** @param {Saving} draft */
function store({ key, league, task, name, source, revision, keep }) {
  const { info: old, texts = [] } = stored(key) ?? {};
  if (!old && browser.keys(STORED).length >= MOST_DRAFTS) {
    throw new Refusal({
      code: "limit",
      message: `Too many drafts: the limit is ${MOST_DRAFTS}. Delete one first.`,
    });
  }
  if (texts[0]?.source !== source) {
    if (old && old.revision !== revision)
      throw new Refusal({ code: "conflict", message: "Changed elsewhere." });
    texts.splice(0, keep ? 0 : 1, {
      revision: (old?.revision ?? 0) + 1,
      saved_at: Date.now() / 1000,
      source,
    });
  }
  const info = { key, league, task, name, revision: texts[0].revision, saved_at: texts[0].saved_at };
  const fits = (/** @type {number} */ earlier) =>
    browser.write(STORED + key, { info, texts: texts.slice(0, earlier + 1) });
  return { info, lasting: [VERSIONS_KEPT, 3, 0].some(fits) };
}

/** @type {typeof playerShelf} */
export const guestShelf = {
  list: async () =>
    browser
      .keys(STORED)
      .flatMap((key) => stored(key.slice(STORED.length))?.info ?? [])
      .sort((a, b) => b.saved_at - a.saved_at),
  async read(key, revision) {
    const { info, texts = [] } = stored(key) ?? {};
    const text = texts.find((one) => (revision ?? one.revision) === one.revision);
    if (!info || !text) throw new Refusal({ code: "not_found", message: "This browser has no such draft." });
    const versions = texts
      .slice(1)
      .map((one) => ({ ...one, lines: one.source.trimEnd().split("\n").length }));
    return { info, source: text.source, versions };
  },
  async save(draft) {
    const { info, lasting } = store(draft);
    if (lasting) return info;
    draft.revision = info.revision;
    throw new Refusal({
      code: "forbidden",
      message: "This browser will not keep the draft. Download it, or register.",
    });
  },
  async remove(key) {
    browser.remember(STORED + key, null);
    return null;
  },
};

/** Moves a guest's draft, with its earlier versions, into the account that is logged in. @param {string} key */
export async function adopt(key) {
  const { info, texts = [] } = stored(key) ?? {};
  if (!info) return;
  let { revision } = (await playerShelf.list()).find((one) => one.key === key) ?? { revision: 0 };
  for (const { source } of texts.reverse()) {
    const { league, task, name } = info;
    ({ revision } = await playerShelf.save({ key, league, task, name, source, revision, keep: true }));
  }
  await guestShelf.remove(key);
}

/** Version 0.1.0 kept one text for each league or hole, and the one before it. Gives the new drafts' keys. */
export function convertOldDrafts() {
  return browser.keys("draft.").map((old) => {
    const place = old.slice("draft.".length);
    const [league, task = null] = place.split("/");
    const draft = { key: freshKey(), league, task, name: "My draft", keep: true };
    const sources = [browser.recall(`earlier.${place}`), browser.recall(old)].filter((text) => text !== null);
    if (sources.every((source, revision) => store({ ...draft, source, revision }).lasting)) {
      for (const key of [old, `earlier.${place}`]) browser.remember(key, null);
    }
    return draft.key;
  });
}
