// A knock-out bracket: its stages side by side, each under its name.

import { html } from "../lib/html.js";
import { Game } from "./pairings.js";

/** @typedef {{name: string, games: Wire.Pairing[]}} Stage */

/** @param {Wire.Tournament} tournament */
export const isKnockOut = ({ brackets }) => Object.keys(brackets).length > 0;

/** @param {Wire.Pairing[]} pairings @param {string} bracket @returns {Stage[]} */
export function stagesOf(pairings, bracket) {
  const own = pairings.filter((one) => one.bracket === bracket);
  return [...new Set(own.map((one) => one.stage))]
    .sort((one, other) => one - other)
    .map((stage) =>
      own.filter((one) => one.stage === stage).sort((one, other) => one.position - other.position),
    )
    .map((games) => ({ name: games[0].stage_title, games }));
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
