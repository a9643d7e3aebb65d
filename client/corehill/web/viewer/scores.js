// What stands beside the picture: who is ahead, or what a solution was given and has answered.

import { html } from "../lib/html.js";
import { labels } from "../lib/labels.js";
import { vocabularyOf } from "../lib/machines.js";
import { Emblem, tinted } from "../lib/players.js";
import { counted, number } from "../lib/words.js";
import { badge, entryLink } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { creditLink } from "../parts/warriors.js";
import { figuresOf, leadOf, textOf } from "./values.js";

/** @typedef {import("./stream.js").Picture} Picture */

const [MOST_CHARTS, MOST_FACTS] = [4, 24];
const TAPES = ["input", "expected", "output"];

/** @param {{picture: Picture}} props */
function SoFar({ picture: { match, frame } }) {
  const { tally, rounds } = frame;
  if (!tally) {
    return match.status === "pending" && html`<p class="so-far">The match's result follows this round.</p>`;
  }
  if (rounds < 2) return null;
  return html`<p class="so-far">
    <span>Wins ${tally.rounds < rounds ? `after ${number(tally.rounds)} of` : "in all"} ${counted(rounds, "round")}</span>
    ${tally.wins.map((wins, owner) => html`<strong title=${labels(match.seats)[owner]}><${Emblem} owner=${owner} />${number(wins)}</strong>`)}
    ${tally.ties > 0 && html`<span>${number(tally.ties)} tied</span>`}
  </p>`;
}

/** @param {{picture: Picture}} props */
export function Scoreboard({ picture }) {
  const { seats, game } = picture.match;
  const vocabulary = vocabularyOf(game);
  const { measure, figures, out, shares, winners } = leadOf(picture, vocabulary);
  const { owners } = picture.values;
  /** The other listings of a mission. */
  const others = Array.isArray(owners) ? owners.slice(seats.length).map(textOf) : [];
  /** @param {number} owner */
  function mark(owner) {
    if (winners.includes(owner)) return badge(winners.length > 1 ? "tie" : "wins");
    return out[owner] ? badge("out") : measure !== "score" && (vocabulary.measures[measure] ?? measure);
  }
  return html`
    <ol class=${figures.length > 2 ? "scoreboard crowded" : "scoreboard"}>
      ${seats.map(
        (seat, owner) => html`
          <li style=${{ ...tinted(owner), "--share": shares[owner] ?? 0 }}>
            <${Emblem} owner=${owner} />
            ${entryLink(seat)}
            <b>${number(figures[owner])}</b>
            <small>${seat.player && creditLink(seat)}</small>
            <span class="mark">${mark(owner)}</span>
          </li>`,
      )}
    </ol>
    <${SoFar} picture=${picture} />
    ${others.length > 0 && html`<p class="legend">${others.map((name, index) => html`<span><${Emblem} owner=${index + seats.length} />${name}</span>`)}</p>`}`;
}

/** Lies over the picture of a battle's round once it has ended. @param {{picture: Picture}} props */
export function Winner({ picture }) {
  const { seats, game, mode } = picture.match;
  const { winners } = leadOf(picture, vocabularyOf(game));
  const winner = labels(seats)[winners[0]];
  if (mode !== "battle" || !winner) return null;
  const emblems = winners.map((owner) => html`<${Emblem} owner=${owner} />`);
  if (winners.length > 1) return html`<p class="winner">${emblems} The round is a tie</p>`;
  return html`<p class="winner" style=${tinted(winners[0])}>
    ${emblems} <bdi>${winner}</bdi> wins the round
  </p>`;
}

/** @param {{picture: Picture}} props */
export function Measures({ picture }) {
  const { frame, match } = picture;
  const { lead } = vocabularyOf(match.game);
  /** @type {Wire.Sample} */
  const now = { tick: frame.tick, measures: figuresOf(picture) };
  const charted = Object.keys(now.measures).filter((name) => now.measures[name].length);
  // A score that does not show the lead says little before the end.
  const names = charted.includes(lead)
    ? [lead, ...charted.filter((name) => name !== lead && name !== "score")]
    : charted;
  return names.slice(0, MOST_CHARTS).map((name) => {
    const history = [...picture.history, now].filter((sample) => sample.measures[name]?.length);
    const lines = now.measures[name].map((_, owner) =>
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
