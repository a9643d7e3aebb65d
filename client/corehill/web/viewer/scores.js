// What stands beside the picture: who is ahead, or what a solution was given and has answered.

import { html } from "../lib/html.js";
import { Emblem, tinted } from "../lib/players.js";
import { number } from "../lib/words.js";
import { badge, entryLink, playerLink } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";

/** @typedef {import("./stream.js").Picture} Picture */

/** @param {{picture: Picture}} props */
export function Scoreboard({ picture: { match, values, frame } }) {
  /** @type {number[]} */
  const scores = values.scores;
  const best = Math.max(...scores);
  const shared = scores.filter((score) => score === best).length > 1;
  const over = frame.tick >= frame.length && scores.length > 1;
  /** The other listings of a mission. @type {string[]} */
  const others = values.owners?.slice(1) ?? [];
  return html`
    <ol class=${scores.length > 2 ? "scoreboard crowded" : "scoreboard"}>
      ${match.seats.map(
        (seat, owner) => html`
          <li style=${{ ...tinted(owner), "--share": scores[owner] / (best || 1) }}>
            <${Emblem} owner=${owner} />
            <span class="seat">${entryLink(seat)} <small>${playerLink(seat.player)}</small></span>
            ${over && scores[owner] === best && badge(shared ? "tie" : "wins")}
            <b>${number(scores[owner])}</b>
          </li>`,
      )}
    </ol>
    ${others.length > 0 && html`<p class="legend">${others.map((name, index) => html`<span><${Emblem} owner=${index + 1} />${name}</span>`)}</p>`}`;
}

/** @param {{picture: Picture}} props */
export function Measures({ picture: { history: samples, frame, values } }) {
  // Samples come only now and then, but the score is in every frame.
  /** @type {Wire.Sample} */
  const now = { tick: frame.tick, measures: { ...samples.at(-1)?.measures, score: values.scores } };
  const history = [...samples, now];
  return Object.entries(history[0].measures).map(([name, first]) => {
    const lines = first.map((_, owner) =>
      history.map((sample) => [sample.tick, sample.measures[name][owner]]),
    );
    const highest = Math.max(1, ...history.flatMap((sample) => sample.measures[name]));
    return html`<${Chart} title=${name} lines=${lines} across=${[0, Math.max(frame.tick, frame.length / 10)]} up=${[0, highest]} />`;
  });
}

/** @param {{picture: Picture}} props */
export function Tapes({ picture: { values, frame, history } }) {
  const passed = history.at(-1)?.measures.score[0];
  const read = values.read ?? 0;
  const tape = (/** @type {string} */ name, /** @type {string} */ text, spent = 0) => html`
    <div>
      <dt class="label">${name}</dt>
      <dd>${text ? html`<s>${text.slice(0, spent)}</s>${text.slice(spent)}` : html`<span class="dim">nothing</span>`}</dd>
    </div>`;
  return html`
    <p class="verdict">
      ${badge(frame.tick < frame.length ? "running" : passed ? "passed" : "failed")}
      <span class="dim">step ${number(values.steps)}${["fault", "fire", "limit"].includes(values.status) && `, ${values.status}`}</span>
    </p>
    <dl class="tapes">
      ${tape("Input", values.input, read)}${tape("Expected", values.expected)}
      ${tape("Output", values.output ?? values.display.join(" "))}
    </dl>`;
}
