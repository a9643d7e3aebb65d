// A tournament's games: as a bracket, as a cross-table, and round by round.

import { html } from "../lib/html.js";
import { amended, go, numberParam } from "../lib/router.js";
import { Choice, Empty, loaded, Section } from "../parts/basics.js";
import { stagesOf, Tree } from "../parts/bracket.js";
import { CrossTable } from "../parts/cross-table.js";
import { Game, usePairings } from "../parts/pairings.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";

/** @typedef {{tournament: Wire.Tournament}} Props */

const WINDOW = 24;
const NARROWEST_STAGE = 165;

/** Stages that do not fit side by side go on below. @param {Props} props */
export function Bracket({ tournament }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const [fitting, setFitting] = useState(2);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setFitting(Math.max(2, Math.floor(contentRect.width / NARROWEST_STAGE))),
    );
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  const brackets = Object.entries(tournament.brackets);
  const draw = (/** @type {Wire.Pairing[]} */ pairings) =>
    brackets.map(([bracket, title]) => {
      const stages = stagesOf(pairings, bracket);
      const blocks = Math.ceil(stages.length / fitting);
      const cut = (/** @type {number} */ block) => Math.floor((block * stages.length) / blocks);
      const drawn = Array.from(
        { length: blocks },
        (_, block) =>
          html`<${Tree} tournament=${tournament} stages=${stages.slice(cut(block), cut(block + 1))} />`,
      );
      return blocks > 0 && (brackets.length === 1 ? drawn : html`<${Section} title=${title}>${drawn}<//>`);
    });
  return html`<div ref=${box}>${loaded(usePairings(tournament.name, {}), "the bracket", draw)}</div>`;
}

/** @param {Props} props */
export function Games({ tournament }) {
  const round = numberParam("round") ?? tournament.round;
  const rounds = Array.from({ length: tournament.round }, (_, index) => [
    `${index + 1}`,
    `Round ${index + 1}`,
  ]);
  return html`
    <p class="actions">
      <${Choice} label="Round" value=${`${round}`} options=${rounds} onPick=${(/** @type {string} */ value) => go(amended({ round: value }))} />
    </p>
    ${loaded(usePairings(tournament.name, { round }), "the games", (pairings) =>
      pairings.length
        ? html`<div class="games">${pairings.map((one) => html`<${Game} tournament=${tournament} pairing=${one} />`)}</div>`
        : html`<${Empty}>This round has no games yet.<//>`,
    )}`;
}

/** A large field is shown through a window, so that only the games on screen are fetched. @param {Props} props */
export function TournamentCross({ tournament: { name, standings } }) {
  const windows = Array.from({ length: Math.ceil(standings.length / WINDOW) }, (_, index) => [
    `${index * WINDOW}`,
    `${index * WINDOW + 1} to ${Math.min(standings.length, (index + 1) * WINDOW)}`,
  ]);
  const start = (/** @type {string} */ side) => numberParam(side) ?? 0;
  const [rows, columns] = ["rows", "columns"].map((side) =>
    standings.slice(start(side), start(side) + WINDOW),
  );
  const among = [...new Set([...rows, ...columns].map((row) => row.seed))].sort((one, other) => one - other);
  const chooser = (/** @type {string} */ side) =>
    html`<${Choice} label=${side} value=${`${start(side)}`} options=${windows} onPick=${(/** @type {string} */ value) => go(amended({ [side]: value }))} />`;
  return html`
    <p class="dim">Rounds that the row's warrior won against the column's. Each cell opens its match.
      ${standings.some((row) => row.record?.forfeits_won) && " +f is a win by forfeit, and −f a loss."}</p>
    ${windows.length > 1 && html`<p class="actions">${chooser("rows")}${chooser("columns")}</p>`}
    ${loaded(usePairings(name, { among }), "the cross-table", (pairings) => {
      const played = new Map();
      for (const { seeds, wins, ties, match, status, winner } of pairings) {
        if (status !== "played" && status !== "forfeit") continue;
        for (const side of [0, 1])
          played.set(`${seeds[side]} ${seeds[1 - side]}`, {
            match,
            wins: wins[side],
            ties,
            losses: wins[1 - side],
            forfeit: status === "forfeit" ? (seeds[side] === winner ? "won" : "lost") : undefined,
          });
      }
      const results = (/** @type {number} */ row, /** @type {number} */ column) =>
        played.get(`${rows[row].seed} ${columns[column].seed}`);
      return html`<${CrossTable} rows=${rows} columns=${columns} results=${results} />`;
    })}`;
}
