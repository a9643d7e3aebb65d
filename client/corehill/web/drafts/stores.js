// Where drafts are kept: on the server for a player, and in the browser for a guest. Both behave alike.

import { VERSIONS_KEPT } from "../lib/constants.js";
import { Refusal } from "../lib/server.js";
import { freshKey } from "../lib/storage.js";

const MOST_DRAFTS = 200;
const STORED = "drafts.";

/**
 * @typedef {object} DraftText What a store is given to save.
 * @property {string} key
 * @property {string} league
 * @property {string | null} task
 * @property {string} name
 * @property {string} source
 * @property {number} revision The stored one that this text was based on, or 0 if there is none yet.
 * @property {boolean} keep Whether the text that this one replaces stays as an earlier version.
 * @property {boolean} [rename] False leaves a stored draft its name.
 * @property {string[]} [earlier] The versions that a new draft starts with, newest first.
 */
/** @typedef {{revision: number, saved_at: number, source: string}} Version */
/** @typedef {{info: Wire.DraftInfo, texts: Version[]}} Stored The present text comes first. */

export class AccountStore {
  #server;

  /** @param {import("../lib/server.js").Connection} server */
  constructor(server) {
    this.#server = server;
  }

  list() {
    return this.#server.call("list_drafts", {});
  }

  /** @param {string} key @param {number} [revision] */
  read(key, revision) {
    return this.#server.call("get_draft", { key, revision });
  }

  /** @param {DraftText} text */
  save(text) {
    return this.#server.call("save_draft", text);
  }

  /** @param {string} key */
  remove(key) {
    return this.#server.call("delete_draft", { key });
  }
}

/** The browser's storage is full or forbidden. The text did get a revision, which lasts as long as the page. */
export class NotPersisted extends Refusal {
  /** @param {number} revision */
  constructor(revision) {
    super({ code: "forbidden", message: "This browser will not keep the draft. Download it, or register." });
    this.revision = revision;
  }
}

export class GuestStore {
  #storage;
  #clock;

  /** @param {import("../lib/storage.js").Store} storage @param {import("./draft.js").Clock} clock */
  constructor(storage, clock) {
    this.#storage = storage;
    this.#clock = clock;
  }

  async list() {
    return this.#storage
      .keys(STORED)
      .flatMap((key) => this.stored(key.slice(STORED.length))?.info ?? [])
      .sort((a, b) => b.saved_at - a.saved_at);
  }

  /** @param {string} key @param {number} [revision] @returns {Promise<Wire.Draft>} */
  async read(key, revision) {
    const { info, texts = [] } = this.stored(key) ?? {};
    const text = texts.find((one) => (revision ?? one.revision) === one.revision);
    if (!info || !text) throw new Refusal({ code: "not_found", message: "This browser has no such draft." });
    const versions = texts
      .slice(1)
      .map((one) => ({ ...one, lines: one.source.trimEnd().split("\n").length }));
    return { info, source: text.source, versions };
  }

  /** @param {DraftText} text */
  async save(text) {
    const { info, persisted } = this.#write(text);
    if (!persisted) throw new NotPersisted(info.revision);
    return info;
  }

  /** @param {string} key */
  async remove(key) {
    this.#storage.remember(STORED + key, null);
  }

  /** A draft with the texts of all its versions. @param {string} key @returns {Stored | null} */
  stored(key) {
    const found = this.#storage.read(STORED + key);
    return found?.info && found.texts?.length ? found : null;
  }

  /** Version 0.1.0 kept one text for each league or hole, and the one before it. */
  convertOldDrafts() {
    for (const old of this.#storage.keys("draft.")) {
      const place = old.slice("draft.".length);
      const [league, task = null] = place.split("/");
      const draft = { key: freshKey(), league, task, name: "My draft", keep: true };
      const oldKeys = [`earlier.${place}`, old];
      const sources = oldKeys.flatMap((key) => this.#storage.recall(key) ?? []);
      if (sources.every((source, revision) => this.#write({ ...draft, source, revision }).persisted)) {
        for (const key of oldKeys) this.#storage.remember(key, null);
      }
    }
  }

  /** @param {DraftText} text */
  #write({ key, league, task, name, source, revision, keep, rename = true }) {
    const { info: old, texts = [] } = this.stored(key) ?? {};
    if (!old && this.#storage.keys(STORED).length >= MOST_DRAFTS) {
      throw new Refusal({
        code: "limit",
        message: `Too many drafts: the limit is ${MOST_DRAFTS}. Delete one first.`,
      });
    }
    if (texts[0]?.source !== source) {
      if (old && old.revision !== revision)
        throw new Refusal({ code: "conflict", message: "Changed elsewhere." });
      texts.splice(0, keep ? 0 : 1, {
        revision: revision + 1,
        saved_at: this.#clock.now() / 1000,
        source,
      });
    }
    if (old && !rename) name = old.name;
    const info = { key, league, task, name, revision: texts[0].revision, saved_at: texts[0].saved_at };
    const fits = (/** @type {number} */ earlier) =>
      this.#storage.write(STORED + key, { info, texts: texts.slice(0, earlier + 1) });
    return { info, persisted: [VERSIONS_KEPT, 3, 0].some(fits) };
  }
}
