// Who won which round. For a duel on a torus, that is a map of starting offsets.

import { html } from "../lib/html.js";
import { labels } from "../lib/labels.js";
import { Emblem, NOBODY, tinted } from "../lib/players.js";
import { number } from "../lib/words.js";
import { Section } from "../parts/basics.js";
import { useEffect, useState } from "../vendor/preact.js";

const WIDEST_MAP = 24;

/** @param {Wire.Round} round */
function winnerOf({ scores }) {
  const best = Math.max(...scores);
  return scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : NOBODY;
}

/** The seat that starts at 0,0, or -1. @param {Wire.Round} round */
const anchorOf = ({ places }) => places.findIndex(([x, y]) => x === 0 && y === 0);

/** @param {{detail: Wire.MatchDetail, stream: import("./stream.js").Stream, onPick?: () => void}} props */
export function Rounds({ detail: { info, rounds, definition }, stream, onPick }) {
  const [current, setCurrent] = useState(stream.picture.peek()?.frame.round);
  useEffect(() => stream.picture.subscribe((picture) => setCurrent(picture?.frame.round)), [stream]);
  if (info.mode !== "battle" || rounds.length < 2) return null;
  const { width, height } = definition?.settings ?? {};
  const names = labels(info.seats);
  const numbered = rounds.map((round, index) => ({ round, index }));

  /** @param {{round: Wire.Round, index: number}} one @param {object} [style] */
  function square({ round, index }, style) {
    const winner = winnerOf(round);
    const result = winner === NOBODY ? "a tie" : `${names[winner]} won`;
    const label = `Round ${index + 1}: ${result}, ${round.scores.map(number).join(" to ")}`;
    const watch = () => {
      stream.steer({ round: index, tick: 0, paused: false });
      onPick?.();
      document.querySelector(".screen")?.scrollIntoView({ block: "nearest" });
    };
    return html`
      <button title=${label} aria-label=${label} aria-pressed=${index === current} style=${{ ...tinted(winner), ...style }} onClick=${watch}>
        ${winner === NOBODY ? "=" : html`<${Emblem} owner=${winner} />`}
      </button>`;
  }

  /** The torus is turned so that 0,0 lies in the middle. @param {[number, number]} place */
  const spot = ([x, y]) => ({
    gridColumn: String(((x + (width >> 1)) % width) + 1),
    gridRow: String(((y + (height >> 1)) % height) + 1),
  });

  const map = (/** @type {string} */ name, /** @type {number} */ owner) => html`
    <figure>
      <div class="offsets" style=${{ "--columns": width, "--rows": height }}>
        <span class="anchor" style=${spot([0, 0])}><${Emblem} owner=${owner} /></span>
        ${numbered.filter(({ round }) => anchorOf(round) === owner).map((one) => square(one, spot(one.round.places[1 - owner])))}
      </div>
      <figcaption><${Emblem} owner=${owner} /> <bdi>${name}</bdi> starts in the middle</figcaption>
    </figure>`;

  if (
    info.seats.length !== 2 ||
    !(Math.max(width, height) <= WIDEST_MAP) ||
    rounds.some((round) => anchorOf(round) < 0)
  ) {
    return html`<${Section} title="Who won each round">
      <div class="round-strip">${numbered.map((one) => square(one))}</div>
    <//>`;
  }
  return html`<${Section} title="Who won from where">
    <p class="dim">Each square is a place where the rival started, marked with that round's winner. Pick one to watch it.</p>
    <div class="offset-maps">${names.map(map)}</div>
  <//>`;
}
