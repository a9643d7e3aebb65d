// What became of a warrior: how it left its hill, and how it did in tournaments.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { moment } from "../lib/words.js";
import { loaded, PAGE, Section } from "../parts/basics.js";
import { matchTable, tournamentLink } from "../parts/lists.js";
import { credited } from "../parts/warriors.js";

/** @type {Record<string, string>} */
const FALLS_BY = {
  lowest: "Pushed off the hill by",
  player_limit: "As its player's weakest warrior, it made way for",
  age: "It reached the hill's age limit, and left after a challenge from",
  retired: "Replaced by",
};
/** @type {Record<string, string>} */
const FALLS = {
  retired: "Retired by its player",
  removed: "Removed from the hill",
  recount: "It lost its place in a recount after a disqualification",
};
/** @type {Record<string, string>} */
const PARTS = {
  open: "Entered in",
  running: "Playing in",
  finished: "Played in",
  cancelled: "Was entered in",
};

/** @param {Wire.Fall} fall */
function fallLine({ reason, by, at }) {
  const cause = by
    ? html`${FALLS_BY[reason] ?? "It left after"} ${credited(by)}`
    : (FALLS[reason] ?? "It left when the hill's rules changed");
  return html`<p>${cause}, on ${moment(at)}.</p>`;
}

/** @param {Wire.Appearance} appearance */
function tournamentLine({ tournament, title, status, place, entrants, withdrawn, is_final }) {
  const part = withdrawn ? "Withdrawn from" : place ? `Placed ${place} of ${entrants} in` : PARTS[status];
  return html`<p>${part} ${is_final && "the final of "}${tournamentLink(tournament, title)}${status === "cancelled" && ", which was cancelled"}.</p>`;
}

/** @param {{detail: Wire.EntryDetail}} props */
export const Career = ({ detail: { fall, tournaments } }) =>
  (fall || tournaments.length > 0) &&
  html`<div class="card career">${tournaments.map(tournamentLine)}${fall && fallLine(fall)}</div>`;

/** @param {{entry: number, tournament: string}} props */
export function TournamentMatches({ entry, tournament }) {
  const matches = useQuery("list_matches", { entry, limit: PAGE }, `tournament:${tournament}`);
  return html`<${Section} title="Its games" more=${html`<a href=${url(["matches"], { entry })}>All its matches</a>`}>
    ${loaded(matches, "its games", (rows) =>
      matchTable(
        rows.filter((one) => one.tournament),
        false,
      ),
    )}
  <//>`;
}
