// Text to paste elsewhere: the HTML that embeds a replay or a board, and the Markdown of a warrior's badge.

import { copy } from "../lib/clipboard.js";
import { html } from "../lib/html.js";
import { server } from "../lib/server.js";
import { useState } from "../vendor/preact.js";
import { useModal } from "./modal.js";

/** @typedef {{title: string, label: string, text: string, children: import("../lib/html.js").Content}} Snippet */

/** @param {string} path */
const absolute = (path) => (server.welcome?.public_url ?? location.origin) + path;

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** @param {Snippet & {onClose: () => void}} props */
function Dialog({ title, label, text, children, onClose }) {
  const dialog = useModal();
  const [outcome, setOutcome] = useState("");
  const copyText = async () => setOutcome((await copy(text)) ? "Copied" : "Select the text, and copy it.");
  const selectAll = (/** @type {Event} */ event) =>
    /** @type {HTMLTextAreaElement} */ (event.currentTarget).select();
  return html`<dialog ref=${dialog} class="card naming" aria-label=${title} onClose=${onClose}>
    <div class="form">
      <h2>${title}</h2>
      ${children}
      <label class="field"><span>${label}</span><textarea readonly rows="6" value=${text} onFocus=${selectAll}></textarea></label>
      <p class="actions">
        <button class="primary" onClick=${copyText}>Copy</button>
        <button onClick=${onClose}>Close</button>
        <span class="dim" role="status">${outcome}</span>
      </p>
    </div>
  </dialog>`;
}

/** @param {Snippet & {button: string}} props */
function Offer({ button, ...snippet }) {
  const [isOpen, setOpen] = useState(false);
  return html`
    <button onClick=${() => setOpen(true)}>${button}</button>
    ${isOpen && html`<${Dialog} ...${snippet} onClose=${() => setOpen(false)} />`}`;
}

/** @param {{what: "replay" | "board", title: string, page: string}} props `page` is the thing's own address. */
export function Embed({ what, title, page }) {
  const [source, name] = [absolute(`/embed${page}`), title].map(escaped);
  const style = "max-width: 100%; border: 1px solid #8885; border-radius: 8px";
  const text = `<iframe src="${source}" title="${name}" width="720" height="480" loading="lazy" style="${style}"></iframe>`;
  return html`<${Offer} button="Embed" title="Embed this ${what}" label="HTML" text=${text}>
    <p class="dim">Paste this into a web page. It shows only what a guest may see. <a href="/learn/sharing">Options</a></p>
  <//>`;
}

/** @param {{entry: number}} props */
export function Badge({ entry }) {
  const image = `/badges/${entry}.svg`;
  const text = `[![Its rank on the hill](${absolute(image)})](${absolute(`/entries/${entry}`)})`;
  return html`<${Offer} button="Badge" title="A badge for a README" label="Markdown" text=${text}>
    <p class="scroller"><img src=${image} alt="The badge" height="20" /></p>
    <p class="dim">It follows the warrior's rank.</p>
  <//>`;
}
