// A server's accounts, and the browsers and tabs that use them, all in memory and on one fake clock.

import { DraftManager } from "../../../client/corehill/web/drafts/manager.js";
import { GuestStore } from "../../../client/corehill/web/drafts/stores.js";
import { FakeClock, settle } from "./clock.js";
import { idOf, ManualConnection, refusal } from "./connection.js";
import { MemoryStorage, storeOver } from "./storage.js";

/** @typedef {import("../../../client/corehill/web/drafts/draft.js").Draft} Draft */

export const SCOPE = { league: "tiny", task: null, kin: ["tiny", "nano"] };

export class World {
  clock = new FakeClock();
  /** The server has the same rules for revisions as a guest's store, so one stands in for each account. @type {Map<number | null, GuestStore>} */
  #accounts = new Map();

  /** @param {string | number} player A name or an id. */
  account(player) {
    const id = typeof player === "string" ? idOf(player) : player;
    const store = this.#accounts.get(id) ?? new GuestStore(storeOver(), this.clock);
    this.#accounts.set(id, store);
    return store;
  }

  /** What a browser keeps for guests. @param {MemoryStorage} localStorage */
  guests(localStorage) {
    return new GuestStore(storeOver(localStorage), this.clock);
  }

  /** Without a `localStorage`, the tab is on a device of its own. @param {string | null} player */
  async openTab(player, localStorage = new MemoryStorage(), sessionStorage = new MemoryStorage()) {
    const tab = new Tab(this, localStorage, sessionStorage);
    await tab.logIn(player);
    return tab;
  }

  /** Long enough for every pause and retry. */
  wait() {
    return this.clock.advance(10_000);
  }
}

/** @param {GuestStore} account @param {import("../../../client/corehill/web/drafts/stores.js").DraftText} text */
function saveWithVersions(account, text) {
  let { revision } = text;
  for (const source of account.stored(text.key) ? [] : [...(text.earlier ?? [])].reverse())
    account.save({ ...text, source, revision: revision++ });
  return account.save({ ...text, revision });
}

/** Serves the requests about drafts. A test can hold the replies back, and cut the connection. */
class DraftConnection extends ManualConnection {
  holdReplies = false;
  /** @type {Error | null} */
  refuseWith = null;
  /** @type {Array<(lost: boolean) => void>} */
  #held = [];
  #world;

  /** @param {World} world */
  constructor(world) {
    super();
    this.#world = world;
  }

  /** @param {string} type @param {any} fields @returns {Promise<any>} */
  async call(type, fields) {
    if (!this.link.value.up) throw refusal("lost");
    const id = this.account.id.value;
    if (id === null) throw refusal("login_required");
    if (this.refuseWith) throw this.refuseWith;
    const account = this.#world.account(id);
    /** @type {Record<string, () => Promise<unknown>>} */
    const handlers = {
      list_drafts: () => account.list(),
      get_draft: () => account.read(fields.key, fields.revision),
      save_draft: () => saveWithVersions(account, fields),
      delete_draft: () => account.remove(fields.key),
    };
    const reply = handlers[type]();
    if (this.holdReplies) {
      reply.catch(() => {});
      if (await new Promise((release) => this.#held.push(release))) throw refusal("lost");
    }
    return reply;
  }

  releaseReplies() {
    this.holdReplies = false;
    for (const release of this.#held.splice(0)) release(false);
    return settle();
  }

  disconnect() {
    super.disconnect();
    this.holdReplies = false;
    for (const release of this.#held.splice(0)) release(true);
  }
}

export class Tab {
  #world;
  #closed = false;

  /** @param {World} world @param {MemoryStorage} localStorage @param {MemoryStorage} sessionStorage */
  constructor(world, localStorage, sessionStorage) {
    this.#world = world;
    this.localStorage = localStorage;
    this.sessionStorage = sessionStorage;
    this.server = new DraftConnection(world);
    this.drafts = new DraftManager({
      server: this.server,
      browser: storeOver(localStorage),
      tab: storeOver(sessionStorage),
      clock: {
        now: () => world.clock.now(),
        after: (delay, action) => world.clock.after(delay, () => this.#closed || action()),
      },
    });
    this.drafts.start();
  }

  /** @param {string | null} player */
  logIn(player) {
    this.server.logIn(player);
    return settle();
  }

  /** A new draft, saved. @param {string} source */
  async write(source, name = "Imp") {
    const draft = this.drafts.create(SCOPE, name, source);
    draft.edit({});
    await draft.save();
    return draft;
  }

  /** Gives the new page. The old one tries to save as it goes, but hears no reply. */
  async reload() {
    this.drafts.saveAll();
    this.server.holdReplies = true;
    await settle();
    this.#closed = true;
    return this.#world.openTab(this.server.account.name.value, this.localStorage, this.sessionStorage);
  }
}

/** Each stored draft's present text, by name. @param {GuestStore} store */
export async function contents(store) {
  const listed = await store.list();
  return Object.fromEntries(listed.map(({ key, name }) => [name, store.stored(key)?.texts[0].source]));
}

/** A draft's present text and its earlier versions, newest first. @param {GuestStore} store @param {Draft} draft */
export const versionsOf = (store, draft) => store.stored(draft.text.key)?.texts.map(({ source }) => source);
