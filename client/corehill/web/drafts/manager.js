// One tab's drafts: finding and opening them, tracking unsaved edits, and what happens to them at a login.

import { onEachLogin, UNSENT } from "../lib/account.js";
import { MAX_SOURCE_BYTES } from "../lib/constants.js";
import { asRefusal } from "../lib/server.js";
import { freshKey } from "../lib/storage.js";
import { signal } from "../vendor/preact.js";
import { Draft } from "./draft.js";
import { AccountStore, GuestStore } from "./stores.js";

/** A request holds two sources of the greatest size, and a little is left for its other fields. */
const EARLIER_BYTES = MAX_SOURCE_BYTES - 4096;

/** @typedef {import("../lib/storage.js").Store} Store */
/** @typedef {{league: string, task: string | null, kin: string[]}} Scope What is being written for. `kin` are the leagues that share their drafts. */

/** @param {Scope} scope @param {{league: string, task: string | null}} draft */
export const inScope = ({ kin, task }, draft) => kin.includes(draft.league) && draft.task === task;

/** Whether a draft has a name that nobody chose, such as "First draft". @param {string} name */
export const isDefaultName = (name) => /^((First|New|My) draft( \d+| \(copy\))*|Draft from .+)$/.test(name);

export class DraftManager {
  /** Resolves once the latest login has been dealt with. */
  ready = Promise.resolve();
  /** Why a guest's drafts could not join the account. */
  moveError = signal(/** @type {{message: string} | null} */ (null));

  #server;
  #tab;
  /** @type {Set<Draft>} */
  #unsaved = new Set();

  /** @param {{server: import("../lib/server.js").Connection, browser: Store, tab: Store, clock: import("./draft.js").Clock}} parts */
  constructor({ server, browser, tab, clock }) {
    this.#server = server;
    this.#tab = tab;
    this.clock = clock;
    this.accountStore = new AccountStore(server);
    this.guestStore = new GuestStore(browser, clock);
  }

  start() {
    this.guestStore.convertOldDrafts();
    onEachLogin(this.#server, () => this.catchUp());
  }

  get owner() {
    return this.#server.account.id.peek();
  }

  /** @param {number | null} owner */
  storeOf(owner) {
    return owner === null ? this.guestStore : this.accountStore;
  }

  /** The latest comes first. @param {Scope} scope */
  async list(scope) {
    return (await this.storeOf(this.owner).list()).filter((one) => inScope(scope, one));
  }

  /** It is stored once it is first edited or kept. @param {Scope} scope @param {string} name @param {string} source */
  create({ league, task }, name, source) {
    const text = { league, task, key: freshKey(), name, source, revision: 0, keep: true, rename: false };
    return new Draft(this, text, this.owner);
  }

  /** @param {string} key */
  async open(key) {
    const { owner } = this;
    const unsaved = [...this.#unsaved].find((one) => one.text.key === key && one.owner === owner);
    if (unsaved) return unsaved;
    const { info, source } = await this.storeOf(owner).read(key);
    const { league, task, name, revision } = info;
    return new Draft(this, { key, league, task, name, source, revision, keep: true, rename: false }, owner);
  }

  /** The latest draft, or else a first one with this text. @param {Scope} scope @param {string} source */
  async openLatest(scope, source) {
    const [latest] = await this.list(scope);
    return latest ? this.open(latest.key) : this.create(scope, "First draft", source);
  }

  /**
   * The draft that has this text under this name already, or else a new one. So nothing is ever replaced.
   * @param {Scope} scope @param {string} wantedName @param {string} source
   */
  async openWith(scope, wantedName, source) {
    const name = wantedName.slice(0, 44).trim();
    const listed = await this.list(scope);
    for (const { key } of listed.filter((one) => one.name.startsWith(name))) {
      const draft = await this.open(key);
      if (draft.text.source === source) return draft;
    }
    let free = name;
    for (let count = 2; listed.some((one) => one.name === free); count++) free = `${name} ${count}`;
    const draft = this.create(scope, free, source);
    await draft.keep();
    return draft;
  }

  saveAll() {
    return Promise.all([...this.#unsaved].map((draft) => draft.save()));
  }

  /** Whether closing the tab now would lose an edit. */
  get atRisk() {
    const reachable = [null, this.#server.link.peek().up ? this.owner : null];
    return [...this.#unsaved].some((draft) => draft.error.peek() || !reachable.includes(draft.owner));
  }

  /** Whether this tab holds edits that wait for their player to log in again. */
  get waitsForLogin() {
    return this.owner === null && this.#tab.keys(UNSENT).length > 0;
  }

  /** Drops the edits of an account that is gone. @param {number | null} owner */
  discard(owner) {
    for (const draft of this.#unsaved) if (draft.owner === owner) this.noteSaved(draft);
  }

  /** Sends what is unsent, and moves every draft that was written as a guest into the account. */
  catchUp() {
    const { owner } = this;
    this.ready = this.ready.then(async () => {
      if (owner === null || owner !== this.owner) return;
      this.#recoverUnsent(owner);
      await this.saveAll();
      this.moveError.value = null;
      for (const { key } of (await this.guestStore.list()).reverse()) {
        const error = await this.#moveToAccount(key, owner).catch(asRefusal);
        // A draft for a league that has gone can be shown nowhere, so it waits for the league.
        if (!error || error.code === "not_found") continue;
        if (error.code !== "lost") this.moveError.value = error;
        if (error.retryAfter !== null) this.clock.after(1000 * (error.retryAfter + 1), () => this.catchUp());
        if (error.code === "lost" || error.retryAfter !== null) return;
      }
    });
    return this.ready;
  }

  /** A draft calls this at each edit. @param {Draft} draft */
  noteUnsaved(draft) {
    const { owner, text } = draft;
    this.#unsaved.add(draft);
    if (owner !== null) this.#tab.write(UNSENT + text.key, { owner, text });
  }

  /** A draft calls this when it has nothing left to save. @param {Draft} draft */
  noteSaved(draft) {
    this.#unsaved.delete(draft);
    if (draft.owner !== null) this.#tab.write(UNSENT + draft.text.key, null);
  }

  /** Takes up the edits that a reload left unsent. @param {number} owner */
  #recoverUnsent(owner) {
    for (const key of this.#tab.keys(UNSENT)) {
      const left = this.#tab.read(key);
      // Version 0.2.0 named the player.
      const isOwn = left?.owner === owner || left?.player === this.#server.account.name.peek();
      const known = [...this.#unsaved].some((one) => one.owner === owner && one.text.key === left?.text.key);
      if (isOwn && !known) new Draft(this, left.text, owner, true).edit({});
    }
  }

  /**
   * One request moves a draft, so that two tabs can do it at once. A text that the account has under the same key
   * stays as a version.
   * @param {string} key @param {number} owner
   */
  async #moveToAccount(key, owner) {
    for (let revision = 0; owner === this.owner; ) {
      const { info, texts = [] } = this.guestStore.stored(key) ?? {};
      if (!info) return;
      const { league, task, name } = info;
      const [source, ...earlier] = texts.map((one) => one.source);
      const text = { key, league, task, name, source, revision, keep: true, earlier: fitting(earlier) };
      try {
        await this.accountStore.save(text);
        // Another tab may have saved a newer text meanwhile.
        if (this.guestStore.stored(key)?.texts[0].source === source) await this.guestStore.remove(key);
      } catch (error) {
        if (asRefusal(error).code !== "conflict") throw error;
        ({ revision } = (await this.accountStore.read(key)).info);
      }
    }
  }
}

/** The first few, which fit in a request beside the present text. @param {string[]} sources */
function fitting(sources) {
  let bytes = 0;
  return sources.filter((source) => {
    bytes += new TextEncoder().encode(source).length;
    return bytes <= EARLIER_BYTES;
  });
}
