// A stream on show: the picture, its controls, and the scores or the inspector beside it.

import { html } from "../lib/html.js";
import { useVocabulary } from "../lib/machines.js";
import { useObserved } from "../lib/observable.js";
import { Problem } from "../parts/basics.js";
import { useMemo, useState } from "../vendor/preact.js";
import { Controls, momentOf } from "./controls.js";
import { Inspector } from "./inspector.js";
import { painterFor } from "./painters.js";
import { Facts, Measures, Scoreboard, Tapes } from "./scores.js";
import { Screen } from "./screen.js";
import { useStream } from "./stream.js";

/** @typedef {import("./stream.js").Stream} Stream */
/** @typedef {import("./stream.js").Picture} Picture */

/** @param {{picture: Picture}} props */
const OnAir = ({ picture }) => html`
  <div class="on-air">
    <progress max=${picture.frame.length} value=${picture.frame.tick} aria-label="This round"></progress>
    <span class="badge" data-status="live">live</span>
    <bdi>${picture.caption}</bdi>
    <a href=${momentOf(picture)}>Pause and rewind</a>
  </div>`;

/** @param {{stream: Stream, picture: Picture}} props */
function Showing({ stream, picture }) {
  const { game, mode } = picture.match;
  const makePainter = painterFor(picture);
  const painter = useMemo(() => makePainter?.(), [makePainter]);
  const vocabulary = useVocabulary(game);
  const [picked, pick] = useState(/** @type {number | null} */ (null));
  const [chosenLayer, setLayer] = useState("");
  const places = painter?.grid?.(picture).places ?? 0;
  const place = picked !== null && picked < places ? picked : null;
  const layers = painter?.layers?.(picture) ?? [];
  const layer = layers.includes(chosenLayer) ? chosenLayer : layers[0];
  const textual = !painter || painter.panelled;
  return html`
    <div class="stage">
      ${painter && html`<${Screen} picture=${picture} painter=${painter} layer=${layer} place=${place} onPick=${pick} />`}
      ${!painter && html`<${Facts} picture=${picture} />`}
      ${textual && html`<${Inspector} stream=${stream} place=${0} />`}
      ${
        "channel" in stream.source
          ? html`<${OnAir} picture=${picture} />`
          : html`<${Controls} stream=${stream} picture=${picture} stride=${painter?.stride?.(picture) ?? 1} />`
      }
    </div>
    <div class="side">
      <${mode === "golf" ? Tapes : Scoreboard} picture=${picture} output=${painter?.output?.(picture)} />
      ${place !== null && html`<${Inspector} stream=${stream} place=${place} onClose=${() => pick(null)} />`}
      ${place === null && mode !== "golf" && html`<${Measures} picture=${picture} />`}
      ${
        layers.length > 0 &&
        html`<div class="layers" role="group" aria-label="Shaded by">
          <span class="label">Shaded by</span>
          ${layers.map((name) => html`<button aria-pressed=${name === layer} onClick=${() => setLayer(name)}>${name}</button>`)}
        </div>`
      }
      ${
        painter?.legend &&
        html`<p class="legend">
          ${painter.legend(picture, layer).map(([swatch, meaning, background, symbol]) => html`<span><i data-swatch=${swatch} style=${{ background }}>${symbol}</i>${meaning}</span>`)}
          <em>Pick any ${vocabulary.place.one} to look inside.</em>
        </p>`
      }
    </div>`;
}

/** @param {{stream: Stream}} props */
export function Viewer({ stream }) {
  const picture = useObserved(stream.picture);
  const error = useObserved(stream.error);
  const waiting =
    "channel" in stream.source
      ? "Tuning in. A battle shows here as soon as one has been played…"
      : "Loading the replay…";
  const standIn =
    !error && html`<div class="stage"><p class="screen blank" role="status">${waiting}</p></div>`;
  return html`
    <section class="viewer" aria-label="Viewer" data-game=${picture?.match.game} data-tick=${picture?.frame.tick}>
      <${Problem} error=${error} />
      <div class="theatre">${picture ? html`<${Showing} key=${picture.match.game} stream=${stream} picture=${picture} />` : standIn}</div>
    </section>`;
}

/** @param {{channel: string}} props */
export const Channel = ({ channel }) => html`<${Viewer} stream=${useStream({ channel })} />`;
