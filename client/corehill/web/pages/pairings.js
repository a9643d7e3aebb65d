// A tournament's games: as a bracket, as a cross-table, and round by round.

import { html } from "../lib/html.js";
import { useLive } from "../lib/query.js";
import { amended, go, numberParam } from "../lib/router.js";
import { server } from "../lib/server.js";
import { Choice, Empty, loaded, Section } from "../parts/basics.js";
import { CrossTable } from "../parts/cross-table.js";
import { useMemo } from "../vendor/preact.js";

/** @typedef {{tournament: Wire.Tournament}} Props */

const PAGE = 1024;
const WINDOW = 24;
/** @type {Record<string, string>} */
const ABSENCES = { waiting: "to be decided", bye: "bye", void: "not played" };
const BRACKETS = { main: "Bracket", winners: "Winners' bracket", losers: "Losers' bracket", final: "Final" };

/**
 * The pairings that pass a filter. After the first time, only those that changed are fetched.
 * @param {string} tournament
 * @param {{round?: number, among?: number[]}} filter
 */
function usePairings(tournament, filter) {
  const name = `pairings ${tournament} ${JSON.stringify(filter)}`;
  const known = useMemo(
    () => ({ since: 0, byId: /** @type {Map<number, Wire.Pairing>} */ (new Map()) }),
    [name],
  );
  async function load() {
    for (let full = true; full; ) {
      const page = await server.call("list_pairings", {
        tournament,
        ...filter,
        since: known.since,
        limit: PAGE,
      });
      for (const pairing of page) known.byId.set(pairing.id, pairing);
      known.since = page.at(-1)?.revision ?? known.since;
      full = page.length === PAGE;
    }
    return [...known.byId.values()].sort((one, other) => one.id - other.id);
  }
  return useLive(name, load, [`tournament:${tournament}`]);
}

/** @param {Wire.Tournament} tournament @param {Wire.Pairing} pairing */
function game({ standings }, { seeds, wins, winner, status, match }) {
  const sides = seeds.map((seed, side) => {
    const entrant = standings.find((row) => row.seed === seed);
    const absent = ABSENCES[status] ?? "nobody";
    const score = status === "played" ? wins[side] : entrant && status === "playing" ? "…" : "";
    return html`<span class=${seed !== null && seed === winner ? "won" : ""}>
      <span>${entrant ? html`<bdi>${entrant.name}</bdi> <small>${entrant.player}</small>` : html`<small>${absent}</small>`}</span>
      <b>${status === "forfeit" && entrant && seed !== winner ? "forfeit" : score}</b>
    </span>`;
  });
  return html`<${match ? "a" : "div"} class="game" data-status=${status} href=${match && `/matches/${match}`}>${sides}<//>`;
}

/** @param {Props} props */
export function Bracket({ tournament }) {
  return loaded(usePairings(tournament.name, {}), "the bracket", (pairings) =>
    Object.entries(BRACKETS).map(([bracket, title]) => {
      const own = pairings.filter((one) => one.bracket === bracket);
      const stages = [...new Set(own.map((one) => one.stage))].sort((one, other) => one - other);
      const columns = stages.map((stage) =>
        own.filter((one) => one.stage === stage).sort((one, other) => one.position - other.position),
      );
      const drawn = html`<div class="scroller" tabindex="0"><div class="bracket">
        ${columns.map(
          (column, index) => html`<ol class=${columns[index + 1]?.length < column.length ? "merging" : ""}>
            ${column.map((pairing) => html`<li>${game(tournament, pairing)}</li>`)}
          </ol>`,
        )}
      </div></div>`;
      return own.length > 0 && (bracket === "main" ? drawn : html`<${Section} title=${title}>${drawn}<//>`);
    }),
  );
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
        ? html`<div class="games">${pairings.map((one) => game(tournament, one))}</div>`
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
    <p class="dim">Rounds that the row's warrior won against the column's. Each cell opens its match.</p>
    ${windows.length > 1 && html`<p class="actions">${chooser("rows")}${chooser("columns")}</p>`}
    ${loaded(usePairings(name, { among }), "the cross-table", (pairings) => {
      const played = new Map();
      for (const { seeds, wins, ties, match } of pairings.filter((one) => one.status === "played")) {
        for (const side of [0, 1])
          played.set(`${seeds[side]} ${seeds[1 - side]}`, {
            match,
            wins: wins[side],
            ties,
            losses: wins[1 - side],
          });
      }
      const results = (/** @type {number} */ row, /** @type {number} */ column) =>
        played.get(`${rows[row].seed} ${columns[column].seed}`);
      return html`<${CrossTable} rows=${rows} columns=${columns} results=${results} />`;
    })}`;
}
