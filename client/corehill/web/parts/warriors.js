// Links to warriors, which say whose they are.

import { html } from "../lib/html.js";
import { authorOf } from "../lib/labels.js";
import { url } from "../lib/router.js";
import { entryLink, playerLink } from "./basics.js";

/** @typedef {import("../lib/labels.js").Named} Named */

/** @param {Named[]} warriors @param {(one: Named) => string} label */
export const entryLinks = (warriors, label) =>
  warriors.map((one, index) => [index > 0 && ", ", entryLink({ entry: one.entry, name: label(one) })]);

/** Its player, or else its author, who is no account. @param {import("../lib/labels.js").Credited} warrior */
export const creditLink = (warrior) =>
  authorOf(warrior)
    ? html`<a class="quiet author" href=${url(["author"], { name: warrior.author })}><bdi>${warrior.author}</bdi></a> <span class="imported">(imported)</span>`
    : playerLink(warrior.player);

/** @param {Named} warrior */
export const credited = (warrior) =>
  html`${entryLink(warrior)} <span class="dim">by</span> ${creditLink(warrior)}`;
