// A warrior's best and worst opponents, and those that play most like it.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { entryLink, loaded, place, Section, table, tally } from "./basics.js";
import { creditLink } from "./warriors.js";

/** What is read from all of a hill's duels follows its changes only up to so many members. */
export const LIVE_UP_TO = 300;

/** @param {string} title @param {Wire.Rival[]} rivals @param {import("./basics.js").Column<Wire.Rival>} last */
const list = (title, rivals, last) =>
  rivals.length > 0 &&
  html`<div>
    <h3>${title}</h3>
    ${table(
      rivals,
      [
        ["Rank", ({ warrior }) => place(warrior.rank), "narrow"],
        ["Warrior", ({ warrior }) => html`${entryLink(warrior)}<small>${creditLink(warrior)}</small>`],
        last,
      ],
      "",
    )}
  </div>`;

/** @type {import("./basics.js").Column<Wire.Rival>} */
const DUEL = [
  "Won, tied, lost",
  ({ duel }) => duel && html`<a href="/matches/${duel.match}">${tally(duel)}</a>`,
  "end",
];

/** @param {{info: Wire.EntryInfo, league: Wire.LeagueInfo}} props */
export function Rivals({ info: { id, status }, league: { name, season, seasons, members } }) {
  const rivals = useQuery(
    "get_rivals",
    { entry: id },
    members > LIVE_UP_TO ? `entry:${id}` : `league:${name}`,
  );
  if (rivals.data?.best.length === 0) return null;
  const matrix = url(["leagues", name], {
    view: "matrix",
    season: season < seasons ? season : null,
    entry: id,
  });
  return html`<${Section} title="Against the hill's members" more=${status === "ranked" && html`<a href=${matrix}>In the matrix</a>`}>
    ${loaded(
      rivals,
      "its opponents",
      ({ best, worst, alike }) => html`
        <div class="rivals">
          ${list("Does best against", best, DUEL)}
          ${list("Does worst against", worst, DUEL)}
          ${list("Plays most like", alike, ["Likeness", ({ likeness }) => `${likeness?.toFixed(1)}%`, "number"])}
        </div>
        ${alike.length > 0 && html`<p class="dim">Likeness compares results, not code. At 100%, the two won, tied and lost as many rounds against each other member. <a href="/learn/boards">More</a></p>`}`,
    )}
  <//>`;
}
