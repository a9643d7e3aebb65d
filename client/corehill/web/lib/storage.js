// localStorage, which a browser may forbid or fill. Then values last as long as the page does.

/** @type {Map<string, string | null>} */
const unsaved = new Map();

/** @param {string} key */
export function recall(key) {
  try {
    return unsaved.has(key) ? (unsaved.get(key) ?? null) : localStorage.getItem(`corehill.${key}`);
  } catch {
    return null;
  }
}

/**
 * Says whether the value will outlast the page.
 * @param {string} key
 * @param {string | null} value
 */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(`corehill.${key}`);
    else localStorage.setItem(`corehill.${key}`, value);
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, value);
    return false;
  }
}
