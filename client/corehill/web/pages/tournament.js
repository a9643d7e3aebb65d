// One tournament: its standings, and what a player or its organiser can do with it.

import { OPERATOR } from "../lib/constants.js";
import { titleOf, useTournament } from "../lib/events.js";
import { html } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { param, url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { machine, number, spoken, titled } from "../lib/words.js";
import {
  badge,
  entryLink,
  facts,
  leagueLink,
  loadedPage,
  Page,
  Problem,
  place,
  playerLink,
  Tabs,
  table,
  tally,
} from "../parts/basics.js";
import { isKnockOut } from "../parts/bracket.js";
import { isMine, tournamentProgress } from "../parts/lists.js";
import { remarksOn } from "../parts/pairings.js";
import { Bracket, Games, TournamentCross } from "./pairings.js";

/** @typedef {{tournament: Wire.Tournament}} Props */

/** @param {Props} props */
function Standings({ tournament: { standings, tiebreaks, started_at, ranked } }) {
  const started = started_at !== null;
  /** @type {Array<import("../parts/basics.js").Column<Wire.TournamentStanding>>} */
  const breaks = tiebreaks.map((name) => [
    titled(name),
    (row) => number(row.tiebreaks[name]),
    "number dim wide",
  ]);
  return table(
    standings,
    [
      started && ["Rank", (row) => place(row.rank, row.medal), "narrow"],
      !started && !ranked && ["Seed", (row) => place(row.seed), "narrow"],
      [
        "Warrior",
        (row) =>
          html`${entryLink(row)} ${row.status === "withdrawn" && badge(row.status)}<small>${remarksOn(row.record)}</small>`,
      ],
      ["Player", (row) => playerLink(row.player)],
      started && ["Won, drawn, lost", (row) => tally(row.record ?? row), "wide"],
      ...(started ? breaks : []),
      started && ["Score", (row) => number(row.score), "number strong"],
    ],
    "Nobody has entered yet.",
    isMine,
  );
}

/** @param {Props} props */
function Pacing({ tournament: { name, round, between_rounds, pace } }) {
  const { busy, error, run } = useAction();
  const automatic = pace?.led_by === "broadcast";
  const next = () =>
    (between_rounds || confirm("Give out this round's results without showing them, and go on?")) &&
    run(() => server.call("next_round", { tournament: name, after: round }));
  const lead = () =>
    run(() => server.call("set_pace", { tournament: name, led_by: automatic ? "organiser" : "broadcast" }));
  return html`<section class="card hosting" aria-label="Organiser's controls">
    <div class="actions">
      <button class=${between_rounds ? "primary" : ""} disabled=${busy} onClick=${next}>${between_rounds ? "Next round" : "Skip the broadcast"}</button>
      <button disabled=${busy} onClick=${lead}>${automatic ? "Wait for me between rounds" : "Go on by itself"}</button>
    </div>
    <${Problem} error=${error} />
  </section>`;
}

/** @param {Props} props */
function Tournament({ tournament }) {
  const { name, league, game, format, status, organiser, ranked, standings } = tournament;
  const { busy, error, run } = useAction();
  const entered = standings.some((row) => isMine(row) && row.status === "in");
  const may = (/** @type {string} */ action) => tournament.actions.includes(action);
  const cost = ranked && status === "running" ? " The games that you miss will be rated as losses." : "";

  /** @param {"start_tournament" | "cancel_tournament" | "withdraw_from_tournament"} request @param {string} label @param {string} question */
  const button = (request, label, question) =>
    html`<button disabled=${busy} onClick=${() => confirm(question) && run(() => server.call(request, { tournament: name }))}>${label}</button>`;
  const actions = html`
    <a class="button" target="_blank" href=${url(["projector", `tournament:${name}`])}>Projector</a>
    ${may("cancel") && button("cancel_tournament", "Cancel", `Call off ${titleOf(tournament)}?`)}
    ${may("start") && button("start_tournament", "Start now", `Close the entries and start ${titleOf(tournament)}?`)}
    ${may("withdraw") && button("withdraw_from_tournament", "Withdraw", `Withdraw from ${titleOf(tournament)}?${cost}`)}
    ${may("enter") && html`<a class="button primary" href=${url(["editor"], { league, tournament: name })}>${entered ? "Replace your entry" : "Enter"}</a>`}
    ${tournament.started_at !== null && html`<a class="button primary" href=${url(["live", `tournament:${name}`])}>Watch its games</a>`}`;

  /** @type {Record<string, (props: Props) => unknown>} */
  const views = { Standings };
  if (tournament.started_at !== null) {
    Object.assign(views, isKnockOut(tournament) ? { Bracket } : { "Cross-table": TournamentCross }, {
      Games,
    });
  }
  const view = Object.keys(views).find((label) => label.toLowerCase() === param("view")) ?? "Standings";
  const labels = Object.fromEntries(Object.keys(views).map((label) => [label.toLowerCase(), label]));

  return html`<${Page} title=${titleOf(tournament)} below=${tournament.description} above="${machine(game)} · ${ranked ? "ranked " : ""}${spoken(format)}" actions=${actions}>
    <${Problem} error=${error} />
    ${may("pace") && html`<${Pacing} tournament=${tournament} />`}
    ${status === "running" && tournament.note && html`<p class="problem" role="status">${tournament.note.replace(OPERATOR, operator)}</p>`}
    ${facts({
      Status: html`${badge(status)} ${tournamentProgress(tournament)}`,
      Entrants: tournament.entrants,
      Rounds: tournament.rounds || null,
      "Played like": leagueLink(league),
      "Largest size": tournament.max_size,
      Copies: tournament.refuse_copies && "refused",
      Organiser: organiser
        ? playerLink(organiser)
        : tournament.contest
          ? html`<a href=${url(["contests", tournament.contest])}>its contest</a>`
          : "the operator",
    })}
    <${Tabs} name="view" labels=${labels} current=${view.toLowerCase()} />
    <${views[view]} tournament=${tournament} />
  <//>`;
}

/** @param {{name: string}} props */
export function TournamentPage({ name }) {
  return loadedPage(
    useTournament(name),
    "this tournament",
    (tournament) => html`<${Tournament} tournament=${tournament} />`,
  );
}
