// One tab's drafts: finding and opening them, tracking unsaved edits, and what happens to them at a login.

import { freshKey } from "../lib/storage.js";
import { Draft } from "./draft.js";
import { AccountStore, GuestStore } from "./stores.js";

// Keys in the tab's storage: a player's edits that the server lacks, and the drafts that a guest edited here.
const UNSENT = "unsent.";
const TOUCHED = "touched";

/** @typedef {import("../lib/storage.js").Store} Store */
/** @typedef {{league: string, task: string | null, kin: string[]}} Scope What is being written for. `kin` are the leagues that share their drafts. */

/** @param {Scope} scope @param {{league: string, task: string | null}} draft */
export const inScope = ({ kin, task }, draft) => kin.includes(draft.league) && draft.task === task;

export class DraftManager {
  /** Resolves once the latest login has been dealt with. */
  ready = Promise.resolve();

  #server;
  #browser;
  #tab;
  /** @type {Set<Draft>} */
  #unsaved = new Set();

  /** @param {{server: import("../lib/server.js").Connection, browser: Store, tab: Store, clock: import("./draft.js").Clock}} parts */
  constructor({ server, browser, tab, clock }) {
    this.#server = server;
    this.#browser = browser;
    this.#tab = tab;
    this.clock = clock;
    this.accountStore = new AccountStore(server);
    this.guestStore = new GuestStore(browser, clock);
  }

  start() {
    const converted = this.guestStore.convertOldDrafts();
    if (converted.length && this.#browser.recall("token")) this.#tab.write(TOUCHED, converted);
    this.#server.player.subscribe((player) => {
      if (player) this.ready = this.#loggedIn(player);
    });
  }

  get player() {
    return this.#server.player.peek();
  }

  /** @param {string | null} player */
  storeOf(player) {
    return player ? this.accountStore : this.guestStore;
  }

  /** The latest comes first. @param {Scope} scope */
  async list(scope) {
    return (await this.storeOf(this.player).list()).filter((one) => inScope(scope, one));
  }

  /** It is stored once it is first edited or kept. @param {Scope} scope @param {string} name @param {string} source */
  create({ league, task }, name, source) {
    const text = { league, task, key: freshKey(), name, source, revision: 0, keep: true };
    return new Draft(this, text, this.player);
  }

  /** @param {string} key */
  async open(key) {
    const { player } = this;
    const unsaved = [...this.#unsaved].find((one) => one.text.key === key && one.player === player);
    if (unsaved) return unsaved;
    const { info, source } = await this.storeOf(player).read(key);
    const { league, task, name, revision } = info;
    return new Draft(this, { key, league, task, name, source, revision, keep: true }, player);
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
    const offline = !this.#server.link.peek().up;
    return [...this.#unsaved].some((draft) => draft.error.peek() || (draft.player && offline));
  }

  /** Moves a guest's draft, with its earlier versions, into the account that is logged in. @param {string} key */
  async moveToAccount(key) {
    const { info, texts = [] } = this.guestStore.stored(key) ?? {};
    if (!info) return;
    const { league, task, name } = info;
    let { revision } = (await this.accountStore.list()).find((one) => one.key === key) ?? { revision: 0 };
    for (const { source } of texts.reverse()) {
      ({ revision } = await this.accountStore.save({
        key,
        league,
        task,
        name,
        source,
        revision,
        keep: true,
      }));
    }
    // Another tab may have saved a newer text meanwhile.
    if (this.guestStore.stored(key)?.info.revision === info.revision) await this.guestStore.remove(key);
  }

  /** A draft calls this at each edit. @param {Draft} draft */
  noteUnsaved(draft) {
    const { player, text } = draft;
    this.#unsaved.add(draft);
    if (player) this.#tab.write(UNSENT + text.key, { player, text });
    else this.#tab.write(TOUCHED, [...new Set([...this.#touched(), text.key])]);
  }

  /** A draft calls this when it has nothing left to save. @param {Draft} draft */
  noteSaved(draft) {
    this.#unsaved.delete(draft);
    this.#tab.write(UNSENT + draft.text.key, null);
  }

  /** @returns {string[]} */
  #touched() {
    return this.#tab.read(TOUCHED) ?? [];
  }

  /** What a reload left unsent goes out, and what this tab wrote as a guest goes into the account. @param {string} player */
  async #loggedIn(player) {
    for (const key of this.#tab.keys(UNSENT)) {
      const left = this.#tab.read(key);
      const known = [...this.#unsaved].some((draft) => draft.text.key === left?.text.key);
      if (left?.player === player && !known) new Draft(this, left.text, player).edit({});
    }
    await this.saveAll();
    for (const key of this.#touched()) await this.moveToAccount(key).catch(() => {});
    this.#tab.write(TOUCHED, null);
  }
}
