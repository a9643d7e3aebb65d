// Before the start: how to join, and who has.

import { html } from "../lib/html.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { Scene } from "./parts.js";

const MOST_NAMES = 60;

/** @param {{title: string, state: import("../lib/html.js").Content, description: string, heading: string, names: string[]}} props */
export function Lobby({ title, state, description, heading, names }) {
  return html`<${Scene} title=${title} state=${state} layout="lobby">
    <${Joining} policy=${useRegistration().data} />
    <section class="arrivals">
      ${description && html`<p class="lede">${description}</p>`}
      ${names.length > 0 && html`<h2>${heading}${names.length > MOST_NAMES && html`<small>${MOST_NAMES} of ${names.length}</small>`}</h2><ul>${names.slice(0, MOST_NAMES).map((name) => html`<li key=${name}>${name}</li>`)}</ul>`}
    </section>
  <//>`;
}
