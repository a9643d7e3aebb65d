// A hill: its board, its results pair by pair, its history and its rules.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { amended, numberParam, param, url } from "../lib/router.js";
import { number, titled } from "../lib/words.js";
import { MatrixTab } from "../matrix/tab.js";
import { facts, Lower, loaded, Older, PAGE, Tabs } from "../parts/basics.js";
import { BoardSearch, noLines, pageAsked } from "../parts/board-search.js";
import { eventTable, hillTable } from "../parts/lists.js";
import { HillSkyline } from "../parts/skyline.js";
import { HowToWin } from "../parts/statement.js";

/** @typedef {{league: Wire.LeagueInfo}} Props */

/** Switches the board between ranking methods. @param {Props & {other?: string}} props */
function Rankings({ league: { rankings, hill }, other }) {
  const own = String(hill?.ranking);
  const link = (/** @type {string} */ name) =>
    html`<a href=${amended({ by: name === own ? null : name, offset: null })} aria-current=${name === (other ?? own)}>${titled(name)}</a>`;
  return html`<nav class="rankings" aria-label="Ranking"><span class="dim">Rank by</span>${Object.keys(rankings).map(link)}</nav>`;
}

/** @param {Props} props */
function Board({ league }) {
  const { name, season, rankings, hill, members } = league;
  const metric = Object.keys(rankings).find((one) => one === param("by") && one !== hill?.ranking);
  const page = pageAsked();
  const board = useQuery("get_leaderboard", { league: name, season, metric, ...page }, `league:${name}`);
  return html`<div class="hill-board">
    <div>
      <div class="board-tools">
        ${Object.keys(rankings).length > 1 && html`<${Rankings} league=${league} other=${metric} />`}
        <${BoardSearch} />
      </div>
      ${metric && html`<p class="dim">${rankings[metric]} This is only a view: the hill's own ranking is ${hill?.ranking}. <a href="/learn/rankings">About the rankings</a></p>`}
      ${loaded(board, "the board", (rows) => [
        hillTable(rows, noLines()),
        html`<${Lower} rows=${rows} total=${page.search || page.player ? undefined : members} />`,
      ])}
    </div>
    <aside>
      <${HillSkyline} league=${league} metric=${metric} named />
      <${HowToWin} league=${league} />
    </aside>
  </div>`;
}

/** @param {Props} props */
function History({ league: { name, season } }) {
  const before = numberParam("before");
  const events = useQuery("list_history", { league: name, season, before, limit: PAGE }, `league:${name}`);
  return loaded(events, "the history", (rows) => html`${eventTable(rows)}<${Older} rows=${rows} />`);
}

/** @param {Props} props */
function Rules({ league }) {
  const { name, hill, settings } = league;
  const { places, per_player, seats, max_age, max_size, allow_copies, newcomers_win_ties, sources } =
    hill ?? {};
  const numbers = Object.entries(settings).filter(([, value]) => typeof value === "number");
  return html`
    <${HowToWin} league=${league} />
    <p class="prose">
      Age counts the serious challenges that a warrior has survived: those that took a place above an established
      rival. One player's warriors do not score off each other: each gets an average in place of that duel.
    </p>
    <div class="card">
      ${facts({
        Ranking: hill?.ranking,
        Places: places,
        "Places a player": per_player,
        "Warriors a match": seats,
        "Retires at age": max_age,
        "Largest size": max_size,
        Copies: allow_copies ? "allowed" : "take no place",
        Sources: sources,
        "Starting places": hill?.has_secret ? "drawn from a secret" : undefined,
        "A tie for last place":
          places === "unlimited" ? undefined : `goes to the ${newcomers_win_ties ? "newcomer" : "member"}`,
        ...Object.fromEntries(
          numbers.map(([key, value]) => [titled(key), value < 1 ? value : number(value)]),
        ),
      })}
    </div>
    <p><a href=${url(["matches"], { league: name })}>Every match on this hill</a></p>`;
}

/** @type {Record<string, (props: Props) => unknown>} */
const VIEWS = { "": Board, matrix: MatrixTab, history: History, rules: Rules };

/** @param {Props & {view?: string}} props */
export function Hill({ league, view = "" }) {
  const current = Object.hasOwn(VIEWS, view) ? view : "";
  return html`
    <${Tabs} name="view" current=${current} labels=${{ "": "Board", matrix: "Matrix", history: "History", rules: "Rules" }} />
    <${VIEWS[current]} league=${league} />`;
}
