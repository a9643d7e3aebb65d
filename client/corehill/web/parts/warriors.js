// Links to warriors, which say whose they are.

import { html } from "../lib/html.js";
import { entryLink, playerLink } from "./basics.js";

/** @typedef {import("../lib/labels.js").Named} Named */

/** @param {Named[]} warriors @param {(one: Named) => string} label */
export const entryLinks = (warriors, label) =>
  warriors.map((one, index) => [index > 0 && ", ", entryLink({ entry: one.entry, name: label(one) })]);

/** @param {Named} warrior */
export const credited = (warrior) =>
  html`${entryLink(warrior)} <span class="dim">by</span> ${playerLink(warrior.player)}`;
