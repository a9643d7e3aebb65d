// A knock-out bracket: its stages side by side, each under its name.

import { html } from "../lib/html.js";
import { Game } from "./pairings.js";

/** @typedef {{name: string, games: Wire.Pairing[]}} Stage */

const LAST_STAGES = ["Final", "Semi-finals", "Quarter-finals"];

/** @param {Wire.Pairing[]} pairings @param {Wire.Pairing} pairing */
export function stageName(pairings, { bracket, stage }) {
  const left = Math.max(...pairings.filter((one) => one.bracket === bracket).map((one) => one.stage)) - stage;
  if (bracket === "main") return LAST_STAGES[left] ?? `Round of ${2 ** (left + 1)}`;
  if (bracket === "final") return stage === 1 ? "Grand final" : "Deciding final";
  return `${bracket === "winners" ? "Winners'" : "Losers'"} ${left ? `round ${stage}` : "final"}`;
}

/** @param {Wire.Pairing[]} pairings @param {string} bracket @returns {Stage[]} */
export function stagesOf(pairings, bracket) {
  const own = pairings.filter((one) => one.bracket === bracket);
  return [...new Set(own.map((one) => one.stage))]
    .sort((one, other) => one - other)
    .map((stage) =>
      own.filter((one) => one.stage === stage).sort((one, other) => one.position - other.position),
    )
    .map((games) => ({ name: stageName(pairings, games[0]), games }));
}

/** @param {{tournament: Wire.Tournament, stages: Stage[], lit?: number, byPlayer?: boolean}} props */
export const Tree = ({ tournament, stages, lit, byPlayer }) => html`
  <div class="bracket" style=${{ "--stages": stages.length }}>
    ${stages.map(
      (
        { name, games },
        at,
      ) => html`<section class=${stages[at + 1]?.games.length < games.length ? "merging" : ""}>
        <h3 class="label">${name}</h3>
        <ol>${games.map((pairing) => html`<li><${Game} tournament=${tournament} pairing=${pairing} lit=${pairing.id === lit} byPlayer=${byPlayer} /></li>`)}</ol>
      </section>`,
    )}
  </div>`;
