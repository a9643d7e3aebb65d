// A tournament's pairings, and one of them as a card.

import { MAX_PAIRINGS_PAGE } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { labeller } from "../lib/labels.js";
import { useLive } from "../lib/query.js";
import { server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { useMemo } from "../vendor/preact.js";

/** @type {Record<string, string>} */
const ABSENCES = { waiting: "to be decided", bye: "bye", void: "not played" };
/** @type {Record<string, string>} */
const TIEBREAKS = { score: "on total score", seed: "as the better seed" };

/** How a drawn game was won, if it was. @param {Wire.Pairing} pairing */
export const tiebreakOf = ({ tiebreak }) => tiebreak && (TIEBREAKS[tiebreak] ?? "on a tie-break");

/** What an entrant's wins, draws and losses leave unsaid. @param {Wire.GameRecord | null} record */
export function remarksOn(record) {
  if (!record) return "";
  /** @type {Array<[number, string, string]>} */
  const counts = [
    [record.byes, "bye", ""],
    [record.ties_won, "tie-break", " won"],
    [record.ties_lost, "tie-break", " lost"],
    [record.forfeits_won, "win", " by forfeit"],
    [record.forfeits_lost, "game", " forfeited"],
  ];
  return counts.flatMap(([count, noun, rest]) => (count ? [counted(count, noun) + rest] : [])).join(", ");
}

/** What a game's figures leave unsaid. @param {Wire.Pairing} pairing */
function noteOn(pairing) {
  const { status, winner, seeds } = pairing;
  if (pairing.tiebreak) return `Drawn, won ${tiebreakOf(pairing)}`;
  if (status === "played" && winner === null) return "Drawn";
  return status === "void" && !seeds.includes(null) && "Not played";
}

/**
 * The pairings that pass a filter. After the first time, only those that changed are fetched.
 * @param {string} tournament
 * @param {{round?: number, among?: number[]}} filter
 */
export function usePairings(tournament, filter) {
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
        limit: MAX_PAIRINGS_PAGE,
      });
      for (const pairing of page) known.byId.set(pairing.id, pairing);
      known.since = page.at(-1)?.revision ?? known.since;
      full = page.length === MAX_PAIRINGS_PAGE;
    }
    return [...known.byId.values()].sort((one, other) => one.id - other.id);
  }
  return useLive(name, load, [`tournament:${tournament}`]);
}

/** A bracket has hundreds of cards for one list of entrants. @type {WeakMap<object, ReturnType<typeof labeller>>} */
const labellers = new WeakMap();

/** @param {Wire.TournamentStanding} entrant @param {Wire.TournamentStanding[]} standings */
function named(entrant, standings) {
  const label = labellers.get(standings) ?? labeller(standings);
  labellers.set(standings, label);
  return html`<bdi>${label(entrant)}</bdi> ${label(entrant) === entrant.name && html`<small>${entrant.player}</small>`}`;
}

/** @param {{tournament: Wire.Tournament, pairing: Wire.Pairing, byPlayer?: boolean, lit?: boolean}} props */
export function Game({ tournament: { standings }, pairing, byPlayer, lit }) {
  const { seeds, wins, winner, status, match } = pairing;
  // The projector's cards have no room for a third line.
  const note = !byPlayer && noteOn(pairing);
  const mark = byPlayer && pairing.tiebreak && html`<small>by ${pairing.tiebreak}</small>`;
  const sides = seeds.map((seed, side) => {
    const entrant = standings.find((row) => row.seed === seed);
    const score = status === "played" ? wins[side] : entrant && status === "playing" ? "…" : "";
    const who = entrant && (byPlayer ? entrant.player : named(entrant, standings));
    return html`<span class=${seed !== null && seed === winner ? "won" : ""} title=${entrant && `${entrant.name}, by ${entrant.player}`}>
      <span>${who ?? html`<small>${ABSENCES[status] ?? "nobody"}</small>`}</span>
      <b>${status === "forfeit" && entrant && seed !== winner ? "forfeit" : (seed === winner && mark) || score}</b>
    </span>`;
  });
  return html`<${match ? "a" : "div"} class="game ${lit ? "lit" : ""}" data-status=${status} href=${match && `/matches/${match}`}>${sides}${note && html`<small class="note">${note}</small>`}<//>`;
}
