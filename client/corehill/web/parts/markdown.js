// Drawing the trees that the server makes of Markdown.

import { html } from "../lib/html.js";
import { h } from "../vendor/preact.js";
import { ManualTable } from "./manual-table.js";

/** @typedef {import("../lib/manual.js").Block} Block */
/** @typedef {import("../lib/html.js").Content} Content */

/** @param {Exclude<Block, string>} block */
const plainFence = (block) => html`<pre class="commands" tabindex="0">${block[2]}</pre>`;

/** Gives the function that draws a block. @param {typeof plainFence} [drawFence] */
export function blockDrawer(drawFence = plainFence) {
  /** @param {Block} block @returns {Content} */
  function draw(block) {
    if (typeof block === "string") return block;
    const [tag, attributes, ...children] = block;
    if (tag === "pre") return drawFence(block);
    if (tag === "table") return html`<${ManualTable} block=${block} draw=${draw} />`;
    return h(tag, attributes, ...children.map(draw));
  }
  return draw;
}

export const drawBlock = blockDrawer();
