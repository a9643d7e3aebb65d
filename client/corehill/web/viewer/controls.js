// Pausing, stepping, speeding, seeking and sharing a replay.

import { copy } from "../lib/clipboard.js";
import { html, withValue } from "../lib/html.js";
import { useKeys } from "../lib/keys.js";
import { numberParam, url } from "../lib/router.js";
import { number } from "../lib/words.js";
import { useEffect, useState } from "../vendor/preact.js";

/** @typedef {import("./stream.js").Stream} Stream */
/** @typedef {import("./stream.js").Picture} Picture */

const SPEEDS = [1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 1, 2, 4, 16];
const ICONS = {
  play: "M4 2l10 6l-10 6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L5 8z",
  on: "M11 3h2v10h-2zM3 3v10l8-5z",
};

/** The address of this very moment. Its rounds count from 1, as they do on the page. @param {Picture} picture */
export const momentOf = ({ match, frame, given }) =>
  url(["matches", match.id], { round: frame.round + 1, tick: frame.tick, ...given });

/** Where a stream starts, by the page's address. @param {Wire.MatchInfo} match */
export function momentAsked(match) {
  const tick = numberParam("tick");
  const round = Math.max(0, Math.min(match.rounds, numberParam("round") ?? 1) - 1);
  return { round, tick, paused: tick !== undefined };
}

/** @param {{picture: Picture}} props */
export function Share({ picture }) {
  const [shared, setShared] = useState({ link: "", copied: false });
  async function share() {
    const link = location.origin + momentOf(picture);
    setShared({ link, copied: false });
    if (await copy(link)) setShared({ link, copied: true });
  }
  const selectAll = (/** @type {Event} */ event) =>
    /** @type {HTMLInputElement} */ (event.currentTarget).select();
  return html`
    <button class="share" onClick=${share}>Link to this moment</button>
    ${
      shared.link &&
      html`<label class="field shared" role="status">
        <span>${shared.copied ? "Copied" : "Copy this link"}</span>
        <input readonly value=${shared.link} onFocus=${selectAll} />
      </label>`
    }`;
}

/** @param {{icon: keyof typeof ICONS, label: string, shortcut?: string, primary?: boolean, onClick: () => void}} props */
export const IconButton = ({ icon, label, shortcut, primary, onClick }) => html`
  <button class="icon ${primary ? "primary" : ""}" aria-label=${label} title=${shortcut ? `${label} (${shortcut})` : label} onClick=${onClick}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[icon]} /></svg>
  </button>`;

/** @param {{stream: Stream, picture: Picture, stride: number}} props */
export function Controls({ stream, picture, stride }) {
  const { round, rounds, tick, length, paused, speed } = picture.frame;
  const [dragged, setDragged] = useState(/** @type {number | null} */ (null));
  const ended = tick >= length && round + 1 >= rounds;
  const noun = picture.match.mode === "golf" ? "Example" : "Round";

  const toggle = () => stream.steer(paused && ended ? { paused: false, tick: 0 } : { paused: !paused });
  const step = (/** @type {number} */ way) =>
    stream.steer({ paused: true, round, tick: Math.max(0, Math.min(length, tick + way * stride)) });
  const turnTo = (/** @type {number} */ index) => stream.steer({ round: (index + rounds) % rounds, tick: 0 });
  const shift = (/** @type {number} */ way) =>
    stream.steer({ speed: SPEEDS[SPEEDS.indexOf(speed) + way] ?? speed });

  useKeys({
    " ": toggle,
    ",": () => step(-1),
    ".": () => step(1),
    "[": () => turnTo(round - 1),
    "]": () => turnTo(round + 1),
    "-": () => shift(-1),
    "+": () => shift(1),
    "=": () => shift(1),
  });

  // The thumb stays where it was put until the picture has caught up with it.
  useEffect(() => {
    const timer = setTimeout(() => setDragged(null), 600);
    return () => clearTimeout(timer);
  }, [dragged]);
  const seek = withValue((value) => {
    setDragged(Number(value));
    stream.steer({ round, tick: Number(value) });
  });
  /** A slider's own keys move by one tick, which in a battle is too little to see. @param {KeyboardEvent} event */
  function nudge(event) {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!way || event.altKey) return;
    event.preventDefault();
    stream.steer({ round, tick: Math.max(0, Math.min(length, tick + way * Math.ceil(length / 50))) });
  }

  // Values are text, or each frame would set them again and disturb a list that is open.
  return html`
    <div class="controls">
      <div class="timeline">
        <input type="range" aria-label="Seek" min="0" max=${length} value=${`${dragged ?? tick}`} onInput=${seek} onKeyDown=${nudge} />
        <span class="clock" style=${{ width: `${2 * number(length).length + 3}ch` }}>${number(tick)} / ${number(length)}</span>
      </div>
      <${IconButton} icon="back" label="Step back" shortcut="," onClick=${() => step(-1)} />
      <${IconButton} icon=${paused ? "play" : "pause"} label=${paused ? "Play" : "Pause"} shortcut="Space" primary onClick=${toggle} />
      <${IconButton} icon="on" label="Step" shortcut="." onClick=${() => step(1)} />
      <select aria-label="Speed" title="Speed (- and +)" value=${`${speed}`} onChange=${withValue((value) => stream.steer({ speed: Number(value) }))}>
        ${SPEEDS.map((one) => html`<option value=${`${one}`}>${one < 1 ? `1/${1 / one}` : one}×</option>`)}
      </select>
      ${
        rounds > 1 &&
        html`<select aria-label=${noun} title="${noun} ([ and ])" value=${`${round}`} onChange=${withValue((value) => turnTo(Number(value)))}>
          ${Array.from({ length: rounds }, (_, index) => html`<option value=${`${index}`}>${noun} ${index + 1}</option>`)}
        </select>`
      }
      ${picture.match.kind !== "trial" && html`<${Share} picture=${picture} />`}
    </div>`;
}
