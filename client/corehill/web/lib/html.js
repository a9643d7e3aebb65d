// Templates. Whatever is put into one becomes text or a property, never markup.

import { h, htm } from "../vendor/preact.js";

/** @typedef {import("preact").ComponentChildren} Content */

/** @type {(strings: TemplateStringsArray, ...values: unknown[]) => Content} */
export const html = htm.bind(h);

/**
 * A handler that is given the value of the field that changed.
 * @param {(value: string) => void} use
 */
export const withValue = (use) => (/** @type {Event} */ event) =>
  use(/** @type {HTMLInputElement} */ (event.currentTarget).value);

/**
 * A handler that is given a submitted form's fields by name.
 * @param {(fields: Record<string, string>) => void} use
 */
export const withFields = (use) => (/** @type {Event} */ event) => {
  event.preventDefault();
  const data = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget));
  use(Object.fromEntries([...data].map(([name, value]) => [name, String(value)])));
};
