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
  /** The source of the revision that is being edited, where that is known. @type {string | undefined} */
  #base;
  /** The sources of saves that may have arrived, though their replies did not. @type {Set<string>} */
  #unanswered = new Set();

  /**
   * @param {import("./manager.js").DraftManager} manager
   * @param {DraftText} text
   * @param {number | null} owner The account's id. Null is a guest.
   * @param {boolean} [edited] Whether the text already differs from its revision.
   */
  constructor(manager, text, owner, edited = false) {
    this.owner = owner;
    this.store = manager.storeOf(owner);
    this.#base = edited ? undefined : text.source;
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
    this.#update(change.name === undefined ? change : { ...change, rename: true });
    this.saved.value = false;
    this.#manager.noteUnsaved(this);
    this.#saveIn(this.owner === null ? GUEST_PAUSE_MS : PLAYER_PAUSE_MS);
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
    const before = this.text;
    const found = before.revision ? await this.store.read(before.key).catch(() => null) : null;
    if (!found || before !== this.text || !this.saved.value || found.info.revision < before.revision) return;
    this.#update({ name: found.info.name });
    if (found.info.revision > before.revision) this.#takeUp(found);
  }

  async remove() {
    this.#markSaved();
    await this.#saving;
    // A save that was under way may have found later edits.
    this.#markSaved();
    await this.store.remove(this.text.key);
  }

  async #send() {
    try {
      while (!this.saved.value && this.#maySave && !(await this.#store())) await this.#resolveConflict();
    } catch (caught) {
      const error = asRefusal(caught);
      if (error instanceof NotPersisted) this.#update({ revision: error.revision });
      this.error.value = error.code === "lost" ? null : error;
      if (error.code === "lost" || error.retryAfter !== null) this.#saveIn(RETRY_MS);
    }
  }

  get #maySave() {
    return this.owner === null || this.owner === this.#manager.owner;
  }

  /** Gives false for a conflict. */
  async #store() {
    const sent = { ...this.text, keep: this.#needsVersion() };
    const stored = await this.store.save(sent).catch((error) => {
      if (error.code === "lost") this.#unanswered.add(sent.source);
      if (error.code !== "conflict") throw error;
    });
    if (!stored) return false;
    this.#update({ revision: stored.revision, keep: false });
    if (sent.name === this.text.name) this.#update({ name: stored.name, rename: false });
    this.error.value = null;
    this.#unanswered.clear();
    this.#base = sent.source;
    this.#savedLength = sent.source.length;
    if (sent.keep) this.#keptAt = this.#manager.clock.now();
    if (sent.source === this.text.source && !this.text.rename) this.#markSaved();
    else this.edit({});
    return true;
  }

  /** It takes a copy only if both sides have really changed the source. */
  async #resolveConflict() {
    const found = await this.store.read(this.text.key);
    if (this.#unanswered.has(found.source)) this.#update({ revision: found.info.revision });
    else if (this.text.source === this.#base) this.#takeUp(found);
    else this.#fork();
  }

  /** @param {Wire.Draft} found */
  #takeUp({ info, source }) {
    this.#base = source;
    this.#update({ source, revision: info.revision, keep: true });
  }

  /** Whether the stored text should stay as a version: on request, every so often, and before most of it is cut. */
  #needsVersion() {
    const { keep, source } = this.text;
    const due = this.#manager.clock.now() - this.#keptAt > VERSION_EVERY_MS;
    return keep || due || source.length < this.#savedLength / 2;
  }

  /** Carries on under a new key, and leaves the old one to whoever saved first. */
  #fork() {
    const { name } = this.text;
    this.#markSaved();
    this.#update({ key: freshKey(), revision: 0 });
    this.notice.value = `“${name}” was changed somewhere else, so what you wrote here is now a draft of its own. Both are kept.`;
    this.edit({ name: copyName(name) });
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
