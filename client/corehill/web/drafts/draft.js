// A draft that is being edited. It saves itself, outlasts the page that opened it, and never overwrites another tab.

import { asRefusal } from "../lib/server.js";
import { freshKey } from "../lib/storage.js";
import { signal } from "../vendor/preact.js";
import { NotPersisted } from "./stores.js";

const PLAYER_PAUSE_MS = 1000;
const GUEST_PAUSE_MS = 200;
const RETRY_MS = 3000;
const VERSION_EVERY_MS = 5 * 60_000;

/** @typedef {import("./stores.js").DraftText} DraftText */
/**
 * @typedef {object} Clock In milliseconds.
 * @property {() => number} now
 * @property {(delay: number, action: () => unknown) => () => void} after Gives the function that cancels.
 */

/** It leaves room for the suffix within the longest name. @param {string} name */
export const copyName = (name) => `${name.slice(0, 40)} (copy)`;

export class Draft {
  /** Why the latest save was refused. */
  error = signal(/** @type {{message: string} | null} */ (null));
  /** What to tell the writer after a conflict. */
  notice = signal("");
  saved = signal(true);

  #manager;
  #text;
  #cancelSave = () => {};
  #saving = Promise.resolve();
  #keptAt;
  #savedLength;

  /**
   * @param {import("./manager.js").DraftManager} manager
   * @param {DraftText} text
   * @param {string | null} player Whose it is. Null is a guest.
   */
  constructor(manager, text, player) {
    this.player = player;
    this.store = manager.storeOf(player);
    this.#manager = manager;
    this.#text = signal(text);
    this.#keptAt = manager.clock.now();
    this.#savedLength = text.source.length;
  }

  get text() {
    return this.#text.value;
  }

  /** Reports the text now and at each change. Gives the function that stops. @param {(text: DraftText) => void} listener */
  subscribe(listener) {
    return this.#text.subscribe(listener);
  }

  /** @param {{source?: string, name?: string}} change */
  edit(change) {
    this.#update(change);
    this.saved.value = false;
    this.#manager.noteUnsaved(this);
    this.#saveIn(this.player ? PLAYER_PAUSE_MS : GUEST_PAUSE_MS);
  }

  save() {
    this.#saving = this.#saving.then(() => this.#send());
    return this.#saving;
  }

  /** The present text will stay as an earlier version. */
  async keep() {
    if (!this.text.revision) this.edit({});
    await this.save();
    this.#update({ keep: true });
  }

  /** Takes up what another tab has saved, unless there are edits here. */
  async refresh() {
    const found = this.text.revision ? await this.store.read(this.text.key).catch(() => null) : null;
    // A conflict may have changed the key while the answer was on its way.
    if (found?.info.key !== this.text.key) return;
    if (!this.saved.value || found.info.revision <= this.text.revision) return;
    this.#update({ source: found.source, name: found.info.name, revision: found.info.revision, keep: true });
  }

  async remove() {
    this.#markSaved();
    await this.#saving;
    // A save that was under way may have found later edits.
    this.#markSaved();
    await this.store.remove(this.text.key);
  }

  async #send() {
    if (this.saved.value || (this.player && this.player !== this.#manager.player)) return;
    const sent = { ...this.text, keep: this.#needsVersion() };
    try {
      const { revision } = await this.store.save(sent);
      this.#update({ revision, keep: false });
      this.error.value = null;
      this.#savedLength = sent.source.length;
      if (sent.keep) this.#keptAt = this.#manager.clock.now();
      if (sent.source === this.text.source && sent.name === this.text.name) this.#markSaved();
      else this.edit({});
    } catch (caught) {
      const error = asRefusal(caught);
      if (error.code === "conflict") return this.#fork();
      if (error instanceof NotPersisted) this.#update({ revision: error.revision });
      this.error.value = error.code === "lost" ? null : error;
      if (error.code === "lost" || error.retryAfter !== null) this.#saveIn(RETRY_MS);
    }
  }

  /** Whether the stored text should stay as a version: on request, every so often, and before most of it is cut. */
  #needsVersion() {
    const { keep, source } = this.text;
    const due = this.#manager.clock.now() - this.#keptAt > VERSION_EVERY_MS;
    return keep || due || source.length < this.#savedLength / 2;
  }

  /** Carries on under a new key, and leaves the old one to whoever saved first. @returns {Promise<void>} */
  #fork() {
    const { name } = this.text;
    this.#markSaved();
    this.#update({ key: freshKey(), revision: 0 });
    this.notice.value = `“${name}” was changed somewhere else, so what you wrote here is now a draft of its own. Both are kept.`;
    this.edit({ name: copyName(name) });
    return this.#send();
  }

  #markSaved() {
    this.saved.value = true;
    this.#manager.noteSaved(this);
  }

  /** @param {number} pause */
  #saveIn(pause) {
    this.#cancelSave();
    this.#cancelSave = this.#manager.clock.after(pause, () => this.save());
  }

  /** @param {Partial<DraftText>} change */
  #update(change) {
    this.#text.value = { ...this.text, ...change };
  }
}
