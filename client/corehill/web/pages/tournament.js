// One tournament: its standings, and what a player or its organiser can do with it.

import { html } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { useAction, useQuery } from "../lib/query.js";
import { param, url } from "../lib/router.js";
import { server } from "../lib/server.js";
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
import { isMine, tournamentProgress } from "../parts/lists.js";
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
      ["Warrior", (row) => html`${entryLink(row)} ${row.status === "withdrawn" && badge(row.status)}`],
      ["Player", (row) => playerLink(row.player)],
      started && ["Won, drawn, lost", tally, "wide"],
      ...(started ? breaks : []),
      started && ["Score", (row) => number(row.score), "number strong"],
    ],
    "Nobody has entered yet.",
    isMine,
  );
}

/** @param {Props} props */
function Tournament({ tournament }) {
  const { name, league, game, format, status, organiser, ranked, standings } = tournament;
  const player = useObserved(server.player);
  const { busy, error, run } = useAction();
  const entered = standings.some((row) => isMine(row) && row.status === "in");
  const organising = status === "open" && player !== null && organiser === player;
  const cost = ranked && status === "running" ? " The games that you miss will be rated as losses." : "";

  /** @param {"start_tournament" | "cancel_tournament" | "withdraw_from_tournament"} request @param {string} label @param {string} question */
  const button = (request, label, question) =>
    html`<button disabled=${busy} onClick=${() => confirm(question) && run(() => server.call(request, { tournament: name }))}>${label}</button>`;
  const actions = html`
    ${organising && button("cancel_tournament", "Cancel", `Call off ${name}?`)}
    ${organising && button("start_tournament", "Start now", `Close the entries and start ${name}?`)}
    ${entered && ["open", "running"].includes(status) && button("withdraw_from_tournament", "Withdraw", `Withdraw from ${name}?${cost}`)}
    ${status === "open" && html`<a class="button primary" href=${url(["editor"], { league, tournament: name })}>${entered ? "Replace your entry" : "Enter"}</a>`}
    ${tournament.started_at !== null && html`<a class="button primary" href=${url(["live", `tournament:${name}`])}>Watch its games</a>`}`;

  /** @type {Record<string, (props: Props) => unknown>} */
  const views = { Standings };
  if (tournament.started_at !== null) {
    Object.assign(views, format.endsWith("elimination") ? { Bracket } : { "Cross-table": TournamentCross }, {
      Games,
    });
  }
  const view = Object.keys(views).find((label) => label.toLowerCase() === param("view")) ?? "Standings";
  const labels = Object.fromEntries(Object.keys(views).map((label) => [label.toLowerCase(), label]));

  return html`<${Page} title=${name} above="${machine(game)} · ${ranked ? "ranked " : ""}${spoken(format)}" actions=${actions}>
    <${Problem} error=${error} />
    ${status === "running" && tournament.note && html`<p class="problem" role="status">${tournament.note}</p>`}
    ${facts({
      Status: html`${badge(status)} ${tournamentProgress(tournament)}`,
      Entrants: tournament.entrants,
      Rounds: tournament.rounds || null,
      "Played like": leagueLink(league),
      "Largest size": tournament.max_size,
      Organiser: organiser ? playerLink(organiser) : "the operator",
    })}
    <${Tabs} name="view" labels=${labels} current=${view.toLowerCase()} />
    <${views[view]} tournament=${tournament} />
  <//>`;
}

/** @param {{name: string}} props */
export function TournamentPage({ name }) {
  // A recurring tournament's name stands for its latest edition, whose topic is known only from the answer.
  const edition = useQuery("get_tournament", { tournament: name }, "tournaments").data?.name ?? name;
  const query = useQuery("get_tournament", { tournament: edition }, `tournament:${edition}`);
  return loadedPage(
    query,
    "this tournament",
    (tournament) => html`<${Tournament} tournament=${tournament} />`,
  );
}
