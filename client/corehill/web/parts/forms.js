// Labelled fields, for forms that are read with `withFields`.

import { MAX_FEATURED_MATCHES, MAX_FEATURED_SECONDS, TOURNAMENT_FORMATS } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { titled } from "../lib/words.js";

/** @typedef {import("../lib/html.js").Content} Content */

/** @param {string} label @param {string} name @param {Record<string, unknown>} [attributes] */
export const input = (label, name, attributes) =>
  html`<label class="field"><span>${label}</span><input name=${name} ...${attributes} /></label>`;

/** @param {string} label @param {string} name @param {Record<string, unknown>} [attributes] */
export const textarea = (label, name, attributes) =>
  html`<label class="field whole"><span>${label}</span><textarea name=${name} rows="2" ...${attributes}></textarea></label>`;

/** @param {string} label @param {string} name @param {number} value @param {number} max @param {Record<string, unknown>} [attributes] */
export const wholeNumber = (label, name, value, max, attributes) =>
  input(label, name, { type: "number", min: 1, max, required: true, defaultValue: value, ...attributes });

/** @param {string} label @param {string} name @param {string[][]} options @param {string} [chosen] @param {Record<string, unknown>} [attributes] */
export const select = (label, name, options, chosen, attributes) => html`
  <label class="field">
    <span>${label}</span>
    <select name=${name} aria-label=${label} ...${attributes}>
      ${options.map(([value, text]) => html`<option key=${value} value=${value} defaultSelected=${value === chosen}>${text}</option>`)}
    </select>
  </label>`;

/** @param {Content} label @param {string} name @param {boolean} checked @param {(checked: boolean) => void} [onChange] */
export const tick = (label, name, checked, onChange) => html`
  <label class="tick">
    <input type="checkbox" name=${name} defaultChecked=${checked}
      onChange=${(/** @type {Event} */ event) => onChange?.(/** @type {HTMLInputElement} */ (event.currentTarget).checked)} />
    <span>${label}</span>
  </label>`;

/** @param {string} chosen */
export const formatField = (chosen) =>
  select(
    "Format",
    "format",
    TOURNAMENT_FORMATS.map((one) => [one, titled(one)]),
    chosen,
  );

/** @param {Wire.Pace} pace */
export const paceFields = ({ led_by, featured, seconds }) => html`
  ${select(
    "Each round starts",
    "led_by",
    [
      ["broadcast", "By itself"],
      ["organiser", "When you say"],
    ],
    led_by,
  )}
  ${wholeNumber("Matches shown a round", "featured", featured, MAX_FEATURED_MATCHES)}
  ${wholeNumber("Seconds for each", "seconds", seconds, MAX_FEATURED_SECONDS)}`;

/** @param {Record<string, string>} fields @returns {Wire.Pace} */
export const paceIn = ({ led_by, featured, seconds }) => ({
  led_by: led_by === "organiser" ? "organiser" : "broadcast",
  featured: Number(featured),
  seconds: Number(seconds),
});

/** @type {Wire.Pace} */
export const USUAL_PACE = { led_by: "broadcast", featured: 4, seconds: 15 };

/** A `datetime-local` field's text as seconds since 1970. @param {string} text */
export const timeIn = (text) => (text ? new Date(text).getTime() / 1000 : null);

/** The reverse. @param {number | null | undefined} seconds */
export function timeText(seconds) {
  if (!seconds) return "";
  const offset = new Date(seconds * 1000).getTimezoneOffset() * 60;
  return new Date((seconds - offset) * 1000).toISOString().slice(0, 16);
}
