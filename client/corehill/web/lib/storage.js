// The browser's storage, which it may forbid or fill. Then values last as long as the page does.

const PREFIX = "corehill.";

export class Store {
  /** @type {Map<string, string | null>} */
  #unsaved = new Map();
  #storage;

  /** @param {() => Pick<Storage, "getItem" | "setItem" | "removeItem">} storage */
  constructor(storage) {
    this.#storage = storage;
  }

  /** @param {string} key */
  recall(key) {
    try {
      return this.#unsaved.has(key)
        ? (this.#unsaved.get(key) ?? null)
        : this.#storage().getItem(PREFIX + key);
    } catch {
      return null;
    }
  }

  /**
   * Says whether the value will outlast the page.
   * @param {string} key
   * @param {string | null} value
   */
  remember(key, value) {
    try {
      if (value === null) this.#storage().removeItem(PREFIX + key);
      else this.#storage().setItem(PREFIX + key, value);
      this.#unsaved.delete(key);
      return true;
    } catch {
      this.#unsaved.set(key, value);
      return false;
    }
  }

  /** Null for what is missing or damaged. @param {string} key @returns {any} */
  read(key) {
    try {
      return JSON.parse(this.recall(key) ?? "null");
    } catch {
      return null;
    }
  }

  /** @param {string} key @param {unknown} value */
  write(key, value) {
    return this.remember(key, value === null ? null : JSON.stringify(value));
  }

  /** @param {string} start */
  keys(start) {
    const keys = [...this.#unsaved.keys()];
    try {
      keys.push(
        ...Object.keys(this.#storage())
          .filter((key) => key.startsWith(PREFIX))
          .map((key) => key.slice(PREFIX.length)),
      );
    } catch {}
    return [...new Set(keys)].filter((key) => key.startsWith(start) && this.recall(key) !== null);
  }
}

/** Another site can frame an embed, so an embed has no storage, and with that no login. @param {() => Storage} storage */
const unlessEmbedded = (storage) => () => {
  if (globalThis.document?.documentElement.hasAttribute("data-embedded"))
    throw new Error("An embed stores nothing.");
  return storage();
};

/** For every tab, and whoever uses this browser next. */
export const browser = new Store(unlessEmbedded(() => localStorage));
/** For this tab alone. It survives a reload, and `Account` empties it when a player's login ends. */
export const tab = new Store(unlessEmbedded(() => sessionStorage));

/** Such as no other tab or day will have. */
export const freshKey = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");
