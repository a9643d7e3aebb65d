import { Store } from "../../../client/corehill/web/lib/storage.js";

/** Stands in for `localStorage` or `sessionStorage`. As there, the items are the object's own properties. */
export class MemoryStorage {
  #quota = Infinity;

  /** @param {Record<string, string>} [items] */
  constructor(items = {}) {
    Object.assign(this, items);
  }

  /** @param {number} characters */
  limitTo(characters) {
    this.#quota = characters;
  }

  /** @param {string} key @returns {string | null} */
  getItem(key) {
    return new Map(Object.entries(this)).get(key) ?? null;
  }

  /** @param {string} key @param {string} value */
  setItem(key, value) {
    if (Object.values({ ...this, [key]: value }).join("").length > this.#quota)
      throw new Error("The quota has been exceeded.");
    Reflect.set(this, key, value);
  }

  /** @param {string} key */
  removeItem(key) {
    Reflect.deleteProperty(this, key);
  }
}

/** The storage as one page sees it. */
export const storeOver = (storage = new MemoryStorage()) => new Store(() => storage);
