// A stream on show: the picture, its controls, and the scores or the inspector beside it.

import { html } from "../lib/html.js";
import { vocabularyOf } from "../lib/machines.js";
import { seatOf, useOwnSeat } from "../lib/players.js";
import { account } from "../lib/server.js";
import { versus } from "../lib/words.js";
import { badge, Problem } from "../parts/basics.js";
import { Compiling } from "../parts/compiling.js";
import { Panes } from "../parts/panes.js";
import { Embed } from "../parts/snippets.js";
import { useMemo, useState } from "../vendor/preact.js";
import { Controls, momentOf } from "./controls.js";
import { Inspector } from "./inspector.js";
import { painterFor } from "./painters.js";
import { SaveClip } from "./saving.js";
import { Facts, Measures, Scoreboard, Tapes, Winner } from "./scores.js";
import { Screen } from "./screen.js";
import { useStream } from "./stream.js";

/** @typedef {import("./stream.js").Stream} Stream */
/** @typedef {import("./stream.js").Picture} Picture */

/** A channel that rests for longer than this may be waiting for the next match's machine. */
const LONGEST_REST_MS = 4000;

/** @param {{picture: Picture}} props */
const OnAir = ({ picture }) => html`
  <div class="on-air">
    <progress max=${picture.frame.length} value=${picture.frame.tick} aria-label="This round"></progress>
    ${badge(picture.repeat ? "repeat" : "live")}
    <bdi>${picture.caption}</bdi>
    <a href=${momentOf(picture)}>Pause and rewind</a>
    ${picture.frame.tick >= picture.frame.length && html`<${Compiling} after=${LONGEST_REST_MS} />`}
  </div>`;

/** A picture's painter, and the key to what it draws. @param {Picture} picture */
export function useCanvas(picture) {
  const makePainter = painterFor(picture);
  const painter = useMemo(() => makePainter?.(), [makePainter]);
  const vocabulary = vocabularyOf(picture.match.game);
  const [chosenLayer, setLayer] = useState("");
  const layers = painter?.layers?.(picture) ?? [];
  const layer = layers.includes(chosenLayer) ? chosenLayer : layers[0];
  const places = painter?.grid?.(picture).places ?? 0;
  const key = html`
    ${
      layers.length > 0 &&
      html`<div class="layers" role="group" aria-label="Shaded by">
        <span class="label">Shaded by</span>
        ${layers.map((name) => html`<button aria-pressed=${name === layer} onClick=${() => setLayer(name)}>${name}</button>`)}
      </div>`
    }
    ${
      painter?.legend &&
      html`<p class="legend marks">
        ${painter.legend(picture, layer).map(([swatch, meaning, background, symbol]) => html`<span><i data-swatch=${swatch} style=${{ background }}>${symbol}</i>${meaning}</span>`)}
        <em>Pick any ${vocabulary.place.one} to look inside.</em>
      </p>`
    }`;
  /** @param {number | null} place @param {(place: number | null) => void} onPick */
  const draw = (place, onPick) => [
    painter
      ? html`<${Screen} picture=${picture} painter=${painter} layer=${layer} place=${place !== null && place < places ? place : null} onPick=${onPick} />`
      : html`<${Facts} picture=${picture} />`,
    html`<${Winner} picture=${picture} />`,
  ];
  return { painter, places, key, draw };
}

/**
 * @typedef {object} Options
 * @property {number} [seat] The reader's own, where the match does not tell.
 * @property {{place: number | null, pick: (place: number | null) => void}} [picking] Given by a page that has an inspector of its own.
 */

/** @param {{stream: Stream, picture: Picture} & Options} props */
function Showing({ stream, picture, seat, picking }) {
  const { mode, seats } = picture.match;
  const player = account.name.value;
  useOwnSeat(seat ?? seatOf(seats, player));
  const { painter, places, key, draw } = useCanvas(picture);
  const [picked, pick] = useState(/** @type {number | null} */ (null));
  const place = picked !== null && picked < places ? picked : null;
  const scores = html`<${mode === "golf" ? Tapes : Scoreboard} picture=${picture} output=${painter?.output?.(picture)} />`;
  const stage = html`
    <div class="stage">
      ${draw(picking ? picking.place : place, picking?.pick ?? pick)}
      ${(!painter || painter.panelled) && html`<${Inspector} stream=${stream} place=${0} />`}
      ${
        "channel" in stream.source
          ? html`<${OnAir} picture=${picture} />`
          : html`<${Controls} stream=${stream} picture=${picture} stride=${painter?.stride?.(picture) ?? 1} />`
      }
    </div>`;
  if (picking) return html`<div class="over">${scores}</div>${stage}<div class="under">${key}</div>`;
  const isStored = "match" in stream.source && !stream.source.trial && !picture.given;
  return html`<${Panes} name="viewer" shares=${[62, 38]}>
    ${stage}
    <div class="side">
      ${scores}
      ${place !== null && html`<${Inspector} stream=${stream} place=${place} onClose=${() => pick(null)} />`}
      ${place === null && mode !== "golf" && html`<${Measures} picture=${picture} />`}
      ${key}
      ${
        isStored &&
        html`<div class="actions">
          <${SaveClip} stream=${stream} picture=${picture} />
          <${Embed} what="replay" title=${versus(picture.match)} page="/matches/${picture.match.id}" />
        </div>`
      }
    </div>
  <//>`;
}

/** @param {{stream: Stream} & Options} props */
export function Viewer({ stream, ...options }) {
  const picture = stream.picture.value;
  const error = stream.error.value;
  const waiting =
    "channel" in stream.source
      ? "Tuning in. A battle shows here as soon as one has been played…"
      : "Loading the replay…";
  const standIn =
    !error && html`<div class="stage"><p class="blank" role="status">${waiting}<${Compiling} /></p></div>`;
  return html`
    <section class="viewer ${options.picking ? "upright" : ""}" aria-label="Viewer" data-game=${picture?.match.game} data-tick=${picture?.frame.tick}>
      <${Problem} error=${error} />
      <div class="theatre">${picture ? html`<${Showing} key=${picture.match.game} stream=${stream} picture=${picture} ...${options} />` : standIn}</div>
    </section>`;
}

/** @param {{channel: string}} props */
export const Channel = ({ channel }) => html`<${Viewer} stream=${useStream({ channel })} />`;
