// A player's public record.

import { html } from "../lib/html.js";
import { useLive } from "../lib/query.js";
import { go, url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { contestTitle, leagueTitle, taskTitle, tournamentTitle } from "../lib/titles.js";
import { counted, machine, moment, number } from "../lib/words.js";
import { Empty, facts, loadedPage, Page, playerLink, Section, table, tally, When } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { entryTable } from "../parts/lists.js";
import { feedOf } from "../parts/news.js";
import { useEffect } from "../vendor/preact.js";

const MEDALS = ["gold", "silver", "bronze"];

/** @param {Wire.GameRating} rating */
function ratingCard({ game, rank, rating, uncertainty, tournaments, history }) {
  const band = history.map((point, index) => [
    index,
    point.rating - point.uncertainty,
    point.rating + point.uncertainty,
  ]);
  const up = [
    Math.floor(Math.min(...band.map((one) => one[1]))),
    Math.ceil(Math.max(...band.map((one) => one[2]))),
  ];
  return html`<div class="card">
    <h3><a href=${url(["ratings"], { game })}>${machine(game)}</a></h3>
    ${facts({ Rank: rank, Rating: `${rating.toFixed(1)} ± ${uncertainty.toFixed(1)}`, Tournaments: tournaments })}
    ${
      history.length > 1 &&
      html`<${Chart} title="Rating after each tournament" lines=${[history.map((point, index) => [index, point.rating])]} band=${band}
        across=${[0, history.length - 1]} up=${up} ends=${[history[0].at, history[history.length - 1].at].map(moment)} />`
    }
  </div>`;
}

/** Where a medal was won, and that page's title. @param {Wire.Medal} medal */
function eventOf({ kind, league, name, metric }) {
  if (kind === "contest") return [url(["contests", name]), contestTitle(name)];
  if (kind === "tournament") return [url(["tournaments", name]), tournamentTitle(name)];
  return [url(["leagues", league, "tasks", name], { metric }), taskTitle(league, name)];
}

/** @param {Wire.Medal} won */
function medalLink(won) {
  const { medal, kind, league, metric } = won;
  const [address, title] = eventOf(won);
  return html`<a href=${address} title=${league ? `${medal}, ${leagueTitle(league)}` : medal}>
    <span class="place" data-medal=${medal}>${MEDALS.indexOf(medal) + 1}</span> <bdi>${title}</bdi> <span class="dim">${metric === "score" ? "mission" : (metric ?? kind)}</span>
  </a>`;
}

/** @param {Wire.Medal[]} medals */
const medalSection = (medals) => html`
  <${Section} title="Medals" more=${html`<span class="dim">${counted(medals.length, "medal")}</span>`}>
    ${medals.length ? html`<div class="medals">${medals.map(medalLink)}</div>` : html`<${Empty}>None yet. They go to the best three at each hole, mission, tournament and contest.<//>`}
  <//>`;

/** @param {Wire.Profile} profile */
const contents = ({ player, joined_at, ratings, warriors, medals, contest_medals, head_to_head }) => html`
  <${Page} title=${player} above="Player" below=${html`Joined <${When} at=${joined_at} />.`}
    actions=${html`<a class="button" href=${feedOf(player)}>Feed</a><a class="button" href=${url(["matches"], { player })}>Matches</a>`}>
    <div class="columns uneven">
      <div>
        <${Section} title="Warriors">${entryTable(warriors, `${player} has no public warriors yet.`)}<//>
        ${medalSection([...contest_medals, ...medals])}
      </div>
      <div>
        <${Section} title="Ratings">
          ${ratings.length ? ratings.map(ratingCard) : html`<${Empty}>None yet. Ratings come from ranked tournaments.<//>`}
        <//>
        <${Section} title="Head to head">
          ${table(
            head_to_head,
            [
              ["Rival", (row) => html`${playerLink(row.rival)}<small>${machine(row.game)}</small>`],
              ["Won, tied, lost", tally],
              ["Matches", (row) => number(row.wins + row.ties + row.losses), "number wide"],
            ],
            "No matches against other players yet.",
          )}
        <//>
      </div>
    </div>
  <//>`;

/** The accounts behind the addresses that this page has shown, so that those outlast a rename. @type {Map<string, number>} */
const seen = new Map();

/** @param {{player: string}} props */
export function PlayerPage({ player }) {
  const ask = () => server.call("get_profile", { player, player_id: seen.get(player) });
  const query = useLive(`profile ${player}`, ask, ["tournaments", "contests", "site", `player:${player}`]);
  const { data } = query;
  useEffect(() => {
    if (!data) return;
    seen.set(player, data.player_id);
    if (data.player !== player) go(url(["players", data.player]), { replace: true });
  }, [data]);
  return loadedPage(query, "this player", contents);
}
