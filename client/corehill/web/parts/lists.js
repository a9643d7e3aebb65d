// The tables that several pages show.

import { html } from "../lib/html.js";
import { credit, labeller } from "../lib/labels.js";
import { url } from "../lib/router.js";
import { account } from "../lib/server.js";
import { leagueTitle, tournamentTitle } from "../lib/titles.js";
import { number, spoken, titled, toldApart, versus } from "../lib/words.js";
import { badge, entryLink, leagueLink, place, playerLink, table, tally, taskLink, When } from "./basics.js";
import { credited, creditLink, entryLinks } from "./warriors.js";

/** @typedef {import("../lib/html.js").Content} Content */

/** @param {{player: string}} row */
export const isMine = (row) => row.player === account.name.value;

/** A board's last column. @type {import("./basics.js").Column<Wire.Standing>} */
export const REPLAY = [
  "Watch",
  (row) =>
    row.match !== null &&
    html`<a class="button replay" href="/matches/${row.match}" aria-label="Watch ${row.name} by ${credit(row)}" title="Watch it play">
      <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M4 2l10 6l-10 6z" /></svg>
    </a>`,
  "narrow end",
];

/** @param {Wire.Standing[]} standings @param {Content} [empty] */
export const hillTable = (standings, empty) =>
  table(
    standings,
    [
      ["Rank", (row) => place(row.rank, row.rank === 1 ? "gold" : null), "narrow"],
      ["Warrior", entryLink],
      ["Player", creditLink],
      ["Won, tied, lost", (row) => tally(row), "wide"],
      ["Size", (row) => number(row.size), "number wide"],
      ["Age", (row) => number(row.age), "number wide"],
      ["Score", (row) => number(row.score), "number strong"],
      REPLAY,
    ],
    empty ?? "Nobody holds this hill yet. The first warrior submitted will be its king.",
    isMine,
  );

/** @param {Wire.Standing[]} rows */
function scoreOf(rows) {
  const exact = (/** @type {Wire.Standing} */ row) => row.exact_score ?? row.score;
  const written = toldApart(rows.map(exact));
  return (/** @type {Wire.Standing} */ row) => written(exact(row));
}

/** A task's board by `metric`, or without one a league's points. @param {Wire.Standing[]} rows @param {string} [metric] @param {Content} [empty] */
export const taskTable = (rows, metric, empty) =>
  table(
    rows,
    [
      ["Rank", (row) => place(row.rank, row.medal), "narrow"],
      ["Player", (row) => playerLink(row.player)],
      metric ? ["Solution", entryLink] : ["Solved", (row) => row.solved, "number"],
      [metric ? titled(metric) : "Points", scoreOf(rows), "number strong"],
      rows.some((row) => row.match !== null) && REPLAY,
    ],
    empty ?? "Nobody is on this board yet. Any solution that passes will lead it.",
    isMine,
  );

/** @param {Wire.HillEvent} event */
function outcome(event) {
  if (event.kind !== "challenge") return event.kind === "retirement" ? "retired" : "was removed";
  if (event.rank === null) return "did not place";
  if (event.tied_with) return html`tied for <b>first</b>`;
  return event.took_crown ? html`<b class="gold">took the crown</b>` : html`placed <b>${event.rank}</b>`;
}

/** @param {Wire.HillEvent[]} events */
export function eventTable(events) {
  const label = labeller(events.flatMap((event) => [event, ...event.departures]));
  return table(
    events,
    [
      [
        "Challenge",
        (event) => {
          const out = event.departures.filter((one) => one.entry !== event.entry);
          return html`${credited(event)} ${outcome(event)}
            ${out.length > 0 && html`<small>Off the hill: ${entryLinks(out, label)}</small>`}`;
        },
      ],
      ["Hill", (event) => leagueLink(event.league)],
      ["When", (event) => html`<${When} at=${event.at} />`, "number dim wide"],
    ],
    html`No challenges yet. <a href="/editor">Make the first.</a>`,
    isMine,
  );
}

/** @param {Wire.MatchInfo[]} matches @param {boolean} [mixed] Whether they may be from anywhere. */
export function matchTable(matches, mixed = true) {
  const label = labeller(matches.flatMap((match) => match.seats));
  return table(
    matches,
    [
      [
        "Match",
        (match) => html`<a class="name" href="/matches/${match.id}"><bdi>${versus(match, label)}</bdi></a>`,
      ],
      ["Won", (match) => match.seats.map((seat) => seat.wins).join(" : "), "number"],
      mixed && ["League", (match) => leagueLink(match.league), "wide"],
      mixed && [
        "Kind",
        (match) => (match.tournament ? tournamentLink(match.tournament) : match.kind),
        "dim wide",
      ],
      ["When", (match) => html`<${When} at=${match.finished_at} />`, "number dim wide"],
    ],
    "No battles here yet. They appear as soon as they are played.",
  );
}

/** @param {Wire.EntryInfo[]} entries @param {Content} empty */
export const entryTable = (entries, empty, whose = true) =>
  table(
    entries,
    [
      ["Program", (entry) => entryLink({ entry: entry.id, name: entry.name })],
      whose && ["Player", creditLink, "wide"],
      [
        "League",
        (entry) => [
          leagueLink(entry.league),
          entry.task && html`<small>${taskLink(entry.league, entry.task)}</small>`,
        ],
      ],
      [
        "Status",
        ({ status, rank, season, season_ended: ended }) => [
          status === "ranked" && rank ? `${ended ? "final " : ""}rank ${rank}` : badge(status),
          ended && html`<small>in season ${season}</small>`,
        ],
      ],
      ["Age", (entry) => number(entry.age), "number wide"],
      ["Submitted", (entry) => html`<${When} at=${entry.submitted_at} />`, "number dim wide"],
    ],
    empty,
  );

/** @param {string} name */
export const tournamentLink = (name, title = "") =>
  html`<a class="name" href=${url(["tournaments", name])}><bdi>${title || tournamentTitle(name)}</bdi></a>`;

/** @param {Wire.TournamentInfo} one */
export function tournamentProgress(one) {
  if (one.status === "running")
    return `${one.between_rounds ? "after " : ""}round ${one.round} of ${one.rounds}`;
  if (one.status === "finished") return one.winners.length ? `won by ${one.winners.join(", ")}` : "no winner";
  if (one.status !== "open") return one.note;
  return one.starts_at === null ? "taking entries" : html`starts <${When} at=${one.starts_at} />`;
}

/** @param {Wire.TournamentInfo[]} tournaments */
export const tournamentTable = (tournaments) =>
  table(
    tournaments,
    [
      [
        "Tournament",
        (one) => html`${tournamentLink(one.name, one.title || one.name)}
          <small>${one.ranked && "ranked "}${spoken(one.format)} · ${leagueTitle(one.league)}</small>`,
      ],
      ["Entrants", (one) => one.entrants, "number wide"],
      ["Status", (one) => html`${badge(one.status)}<small>${tournamentProgress(one)}</small>`, "end"],
    ],
    html`No tournaments yet. Any player can <a href="/tournaments?new=1">open one</a>.`,
  );
