// One place, or a whole machine, in detail, following the picture.

import { html } from "../lib/html.js";
import { Emblem, NOBODY } from "../lib/players.js";
import { useEffect, useLayoutEffect, useRef, useState } from "../vendor/preact.js";

const REFRESH_MS = 150;

/** @param {{stream: import("./stream.js").Stream, place: number, onClose?: () => void}} props */
export function Inspector({ stream, place, onClose }) {
  const [panels, setPanels] = useState(/** @type {Wire.Panel[] | null} */ (null));
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const scrolledTo = useRef(-1);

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

  // Once for each place: after that, the reader does the scrolling.
  useLayoutEffect(() => {
    const current = box.current?.querySelector(".current");
    if (scrolledTo.current === place || !box.current || !(current instanceof HTMLElement)) return;
    scrolledTo.current = place;
    box.current.scrollTop = Math.max(0, current.offsetTop - box.current.clientHeight + 60);
  }, [panels]);

  const line = (/** @type {Wire.Row} */ { text, owner = NOBODY, current }) =>
    html`<li class=${current ? "current" : ""}>${owner !== NOBODY && html`<${Emblem} owner=${owner} />`}${text}</li>`;
  return html`
    <section class="inspector" aria-label="Inspector">
      ${onClose && html`<button class="close" onClick=${onClose} aria-label="Close the inspector">×</button>`}
      <div ref=${box} tabindex="0">
        ${panels?.length === 0 && html`<p class="dim">The machine says no more of this place.</p>`}
        ${panels?.map(({ title, rows }) => html`<h3 class="label">${title}</h3><ol>${rows.map(line)}</ol>`)}
      </div>
    </section>`;
}
