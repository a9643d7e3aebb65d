// What stands beside the picture: who is ahead, or what a solution was given and has answered.

import { html } from "../lib/html.js";
import { vocabularyOf } from "../lib/machines.js";
import { Emblem, tinted } from "../lib/players.js";
import { number } from "../lib/words.js";
import { badge, entryLink, playerLink } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { figuresOf, textOf } from "./values.js";

/** @typedef {import("./stream.js").Picture} Picture */

const [MOST_CHARTS, MOST_FACTS] = [4, 24];
const TAPES = ["input", "expected", "output"];

/** @param {{picture: Picture}} props */
export function Scoreboard({ picture }) {
  const { match, values, frame } = picture;
  const scores = figuresOf(picture).score;
  const best = Math.max(...scores);
  const shared = scores.filter((score) => score === best).length > 1;
  const over = frame.tick >= frame.length && scores.length > 1;
  /** The other listings of a mission. */
  const others = Array.isArray(values.owners) ? values.owners.slice(match.seats.length).map(textOf) : [];
  return html`
    <ol class=${scores.length > 2 ? "scoreboard crowded" : "scoreboard"}>
      ${match.seats.map(
        (seat, owner) => html`
          <li style=${{ ...tinted(owner), "--share": Math.max(0, scores[owner] ?? 0) / Math.max(1, best) }}>
            <${Emblem} owner=${owner} />
            <span class="seat">${entryLink(seat)} <small>${playerLink(seat.player)}</small></span>
            ${over && scores[owner] === best && badge(shared ? "tie" : "wins")}
            <b>${number(scores[owner])}</b>
          </li>`,
      )}
    </ol>
    ${others.length > 0 && html`<p class="legend">${others.map((name, index) => html`<span><${Emblem} owner=${index + match.seats.length} />${name}</span>`)}</p>`}`;
}

/** @param {{picture: Picture}} props */
export function Measures({ picture }) {
  const { frame } = picture;
  /** @type {Wire.Sample} */
  const now = { tick: frame.tick, measures: figuresOf(picture) };
  const charted = Object.entries(now.measures).filter(([, figures]) => figures.length);
  return charted.slice(0, MOST_CHARTS).map(([name, figures]) => {
    const history = [...picture.history, now].filter((sample) => sample.measures[name]?.length);
    const lines = figures.map((_, owner) =>
      history.map((sample) => [sample.tick, sample.measures[name][owner] ?? 0]),
    );
    const all = lines.flat().map(([, figure]) => figure);
    const up = [Math.min(0, ...all), Math.max(1, ...all)];
    return html`<${Chart} title=${name} lines=${lines} across=${[0, Math.max(frame.tick, frame.length / 10)]} up=${up} />`;
  });
}

/** @param {string} name @param {string | null} text Null leaves it out. @param {number} [spent] */
const tape = (name, text, spent = 0) =>
  text !== null &&
  html`<div>
    <dt class="label">${name}</dt>
    <dd>${text ? html`<s>${text.slice(0, spent)}</s>${text.slice(spent)}` : html`<span class="dim">nothing</span>`}</dd>
  </div>`;

/** @param {{picture: Picture, output?: string}} props */
export function Tapes({ picture: { match, values, frame, history }, output }) {
  const { tick } = vocabularyOf(match.game);
  const passed = history.at(-1)?.measures.score?.[0];
  const verdict = frame.tick < frame.length ? "running" : passed ? "passed" : "failed";
  const ending = verdict === "failed" && textOf(values.status);
  return html`
    <p class="verdict">
      ${badge(verdict)}
      <span class="dim">${tick.one} ${number(frame.tick)}${ending && `, ${ending}`}</span>
    </p>
    <dl class="tapes">
      ${tape("Input", textOf(values.input), Number.isInteger(values.read) ? values.read : 0)}
      ${tape("Expected", textOf(values.expected))}${tape("Output", output ?? textOf(values.output))}
    </dl>`;
}

/** The values of a machine without a grid, but for those that stand beside it. @param {{picture: Picture}} props */
export function Facts({ picture }) {
  const beside = [
    "scores",
    ...Object.keys(figuresOf(picture)),
    ...(picture.match.mode === "golf" ? TAPES : []),
  ];
  const facts = Object.entries(picture.values).filter(([name]) => !beside.includes(name));
  return html`<dl class="tapes">${facts.slice(0, MOST_FACTS).map(([name, value]) => tape(name, textOf(value)))}</dl>`;
}
