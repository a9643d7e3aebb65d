// A draft that is being edited. It saves itself, outlasts the page that opened it, and never overwrites another tab.

import { Observable } from "./observable.js";
import { asRefusal, server } from "./server.js";
import { adopt, convertOldDrafts, guestShelf, playerShelf } from "./shelves.js";
import { browser, freshKey, tab } from "./storage.js";

const PLAYER_PAUSE_MS = 1000;
const GUEST_PAUSE_MS = 200;
const RETRY_MS = 3000;
const VERSION_EVERY_MS = 5 * 60_000;
const UNSENT = "unsent.";

/** @typedef {import("./shelves.js").Saving} Saving */
/** @typedef {{league: string, task: string | null, kin: string[]}} Place `kin` are the leagues that share their drafts. */

export const shelfOf = (player = server.player.value) => (player ? playerShelf : guestShelf);

/** Those with edits that are not saved yet. @type {Set<Draft>} */
const unsaved = new Set();

export class Draft {
  /** Counts changes of any kind. */
  changes = new Observable(0);
  /** @type {{message: string} | null} */
  trouble = null;
  notice = "";
  #timer = 0;
  #saving = Promise.resolve();
  #keptAt = Date.now();
  #savedLength;

  /** @param {Saving} text @param {string | null} player Whose it is. */
  constructor(text, player = server.player.value) {
    this.text = text;
    this.player = player;
    this.#savedLength = text.source.length;
  }

  /** It is stored once it is first edited or saved. @param {Place} place @param {string} name @param {string} source */
  static begin = ({ league, task }, name, source) =>
    new Draft({ league, task, key: freshKey(), name, source, revision: 0, keep: true });

  /** @param {string} key */
  static async open(key) {
    const pending = [...unsaved].find((one) => one.text.key === key && one.player === server.player.value);
    if (pending) return pending;
    const { info, source } = await shelfOf().read(key);
    const { league, task, name, revision } = info;
    return new Draft({ key, league, task, name, source, revision, keep: true });
  }

  get saved() {
    return !unsaved.has(this);
  }

  /** @param {{source?: string, name?: string}} change */
  edit(change) {
    Object.assign(this.text, change);
    unsaved.add(this);
    if (this.player) tab.write(UNSENT + this.text.key, { player: this.player, text: this.text });
    else tab.write("touched", [...new Set([...(tab.read("touched") ?? []), this.text.key])]);
    this.#saveIn(this.player ? PLAYER_PAUSE_MS : GUEST_PAUSE_MS);
    this.#changed();
  }

  save() {
    this.#saving = this.#saving.then(() => this.#send());
    return this.#saving;
  }

  /** The present text will stay as an earlier version. */
  async keep() {
    if (!this.text.revision) this.edit({});
    await this.save();
    this.text.keep = true;
  }

  /** Takes up what another tab has saved, unless there are edits here. */
  async refresh() {
    const found = this.text.revision
      ? await shelfOf(this.player)
          .read(this.text.key)
          .catch(() => null)
      : null;
    if (!found || !this.saved || found.info.revision <= this.text.revision) return;
    Object.assign(this.text, {
      source: found.source,
      name: found.info.name,
      revision: found.info.revision,
      keep: true,
    });
    this.#changed();
  }

  async remove() {
    this.#settle();
    await this.#saving;
    await shelfOf(this.player).remove(this.text.key);
  }

  async #send() {
    if (this.saved || (this.player && this.player !== server.player.value)) return;
    const { text } = this;
    const keep =
      text.keep || Date.now() - this.#keptAt > VERSION_EVERY_MS || text.source.length < this.#savedLength / 2;
    const sent = { ...text, keep };
    try {
      text.revision = (await shelfOf(this.player).save(sent)).revision;
      [text.keep, this.trouble, this.#savedLength] = [false, null, sent.source.length];
      if (keep) this.#keptAt = Date.now();
      if (sent.source === text.source && sent.name === text.name) this.#settle();
      else this.edit({});
    } catch (caught) {
      const error = asRefusal(caught);
      text.revision = sent.revision;
      if (error.code === "conflict") return this.#fork();
      this.trouble = error.code === "lost" ? null : error;
      if (error.code === "lost" || error.retryAfter !== null) this.#saveIn(RETRY_MS);
    }
    this.#changed();
  }

  /** @returns {Promise<void>} */
  #fork() {
    const { name } = this.text;
    this.#settle();
    Object.assign(this.text, { key: freshKey(), revision: 0 });
    this.notice = `“${name}” was changed somewhere else, so what you wrote here is now a draft of its own. Both are kept.`;
    this.edit({ name: `${name.slice(0, 40)} (copy)` });
    return this.#send();
  }

  #settle() {
    unsaved.delete(this);
    tab.write(UNSENT + this.text.key, null);
  }

  /** @param {number} pause */
  #saveIn(pause) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), pause);
  }

  #changed() {
    this.changes.set(this.changes.value + 1);
  }
}

export const saveAll = () => Promise.all([...unsaved].map((draft) => draft.save()));

/** What a reload left unsent goes out, and what this tab wrote as a guest goes into the account. @param {string} player */
async function catchUp(player) {
  for (const key of tab.keys(UNSENT)) {
    const left = tab.read(key);
    const known = [...unsaved].some((draft) => draft.text.key === left?.text.key);
    if (left?.player === player && !known) new Draft(left.text, player).edit({});
  }
  await saveAll();
  for (const key of tab.read("touched") ?? []) await adopt(key).catch(() => {});
  tab.write("touched", null);
}

/** Resolves once the shelf of whoever is logged in is in order. */
export let shelved = Promise.resolve();

export function lookAfterDrafts() {
  const old = convertOldDrafts();
  if (old.length && browser.recall("token")) tab.write("touched", old);
  server.player.listen((player) => {
    if (player) shelved = catchUp(player);
  });
  addEventListener("pagehide", saveAll);
  document.addEventListener("visibilitychange", saveAll);
  addEventListener("beforeunload", (event) => {
    saveAll();
    if ([...unsaved].some((draft) => draft.trouble || (draft.player && !server.link.value.up)))
      event.preventDefault();
  });
}
