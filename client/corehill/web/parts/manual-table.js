// A table of the manual. On a phone, one with sentences becomes a list, and one with figures scrolls.

import { html } from "../lib/html.js";
import { childrenOf, textOf } from "../lib/manual.js";
import { h } from "../vendor/preact.js";

/** @typedef {import("../lib/manual.js").Block} Block */

const LONGEST_FIGURE = 24;

/** @param {{block: Block, draw: (block: Block) => import("../lib/html.js").Content}} props */
export function ManualTable({ block, draw }) {
  const [head, body = ""] = childrenOf(block);
  const labels = childrenOf(childrenOf(head)[0]).map(textOf);
  const rows = childrenOf(body).map(childrenOf);
  const wordy = rows.flat().some((cell) => textOf(cell).length > LONGEST_FIGURE);
  const drawCell = (/** @type {Exclude<Block, string>} */ [tag, attributes, ...children], at = 0) =>
    h(tag, { ...attributes, "data-label": labels[at] }, ...children.map(draw));
  return html`<div class="scroller">
    <table class=${wordy ? "wordy" : "figures"} data-columns=${labels.length}>
      ${draw(head)}
      <tbody>${rows.map((cells) => html`<tr>${cells.map(drawCell)}</tr>`)}</tbody>
    </table>
  </div>`;
}
