// One place, or a whole machine, in detail, following the picture.

import { html } from "../lib/html.js";
import { Emblem, NOBODY } from "../lib/players.js";
import { useEffect, useLayoutEffect, useRef, useState } from "../vendor/preact.js";

/** @typedef {{chosen: string[], set: (watchpoint: string, wanted: boolean) => void}} Watching */

const REFRESH_MS = 150;

/** @param {{stream: import("./stream.js").Stream, place: number, onClose?: () => void}} props */
export function Inspector({ stream, place, onClose }) {
  const [panels, setPanels] = useState(/** @type {Wire.Panel[] | null} */ (null));

  useEffect(() => {
    let over = false;
    (async () => {
      for (let asked = null; !over; await new Promise((resume) => setTimeout(resume, REFRESH_MS))) {
        if (asked === stream.picture.value) continue;
        asked = stream.picture.value;
        const answer = await stream.inspect(place).catch(() => null);
        if (answer && !over) setPanels(answer);
      }
    })();
    return () => {
      over = true;
    };
  }, [stream, place]);

  return html`<${Panels} panels=${panels} moment=${place} onClose=${onClose} />`;
}

/**
 * The running line is brought into view once for each `moment`. After that, the reader does the scrolling.
 * @param {{panels: Wire.Panel[] | null, moment: unknown, onClose?: () => void, watching?: Watching}} props
 */
export function Panels({ panels, moment, onClose, watching }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const scrolledFor = useRef(/** @type {unknown} */ (null));
  useLayoutEffect(() => {
    const [frame, current] = [box.current, [...(box.current?.querySelectorAll(".current") ?? [])].at(-1)];
    if (scrolledFor.current === moment || !frame || !(current instanceof HTMLElement)) return;
    scrolledFor.current = moment;
    const top = current.offsetTop - frame.scrollTop;
    if (top < 0 || top > frame.clientHeight - 40)
      frame.scrollTop = current.offsetTop - frame.clientHeight / 2;
  }, [panels]);

  /** @param {Wire.Row} row */
  function words({ text, watch }) {
    if (!watch || !watching) return text;
    const chosen = watching.chosen.includes(watch);
    return html`<button class="watch" title="Stop when this is written" aria-pressed=${chosen} onClick=${() => watching.set(watch, !chosen)}>${text}</button>`;
  }
  const line = (/** @type {Wire.Row} */ row) =>
    html`<li class=${row.current ? "current" : ""}>${(row.owner ?? NOBODY) !== NOBODY && html`<${Emblem} owner=${row.owner} />`}${words(row)}</li>`;
  return html`
    <section class="inspector" aria-label="Inspector">
      ${onClose && html`<button class="close" onClick=${onClose} aria-label="Close the inspector">×</button>`}
      <div ref=${box} tabindex="0">
        ${panels?.length === 0 && html`<p class="dim">The machine says no more of this place.</p>`}
        ${panels?.map(({ title, rows }) => html`<h3 class="label">${title}</h3><ol>${rows.map(line)}</ol>`)}
      </div>
    </section>`;
}
