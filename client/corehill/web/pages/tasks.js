// Golf and mission leagues: their holes, their points, and one hole with its boards.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { param, url } from "../lib/router.js";
import { account } from "../lib/server.js";
import { compact, machine, number } from "../lib/words.js";
import { Lower, leagueLink, loaded, loadedPage, PAGE, Page, Section, Tabs, table } from "../parts/basics.js";
import { BoardSearch, noLines, pageAsked } from "../parts/board-search.js";
import { ContestNotice } from "../parts/contests.js";
import { taskTable } from "../parts/lists.js";
import { Embed } from "../parts/snippets.js";
import { Statement } from "../parts/statement.js";

/** @param {{league: string, season?: number, task?: string, metrics: string[]}} props */
function Board({ league, season, task, metrics }) {
  const metric = metrics.find((one) => one === param("metric")) ?? metrics[0];
  const asked = { league, season, task, metric, ...pageAsked() };
  const board = useQuery("get_leaderboard", asked, `league:${league}`);
  const labels = Object.fromEntries(metrics.map((one) => [one, `By ${one}`]));
  return html`
    ${metrics.length > 1 && html`<${Tabs} name="metric" labels=${labels} current=${metric} />`}
    ${(board.data?.length === PAGE || noLines()) && html`<${BoardSearch} />`}
    ${loaded(board, "the board", (rows) => [
      taskTable(rows, task ? metric : undefined, noLines()),
      html`<${Lower} rows=${rows} />`,
    ])}`;
}

/** @param {{league: Wire.LeagueInfo}} props */
export function Course({ league: { name, format, metrics, season, seasons } }) {
  const open = season === seasons;
  const tasks = useQuery("list_tasks", open ? { league: name } : null, `league:${name}`);
  const figures = (/** @type {Record<string, number>} */ values) =>
    metrics[0] in values
      ? metrics.map((metric) => (metric === "steps" ? compact : number)(values[metric])).join(" / ")
      : "–";
  const list = (/** @type {Wire.TaskInfo[]} */ rows) =>
    table(
      rows,
      [
        [
          "Name",
          (task) =>
            html`<a class="name" href=${url(["leagues", name, "tasks", task.name])}>${task.title}</a>`,
        ],
        ["Solvers", (task) => task.solvers, "number wide"],
        ["Par", (task) => figures(task.par), "number dim wide"],
        ["Best", (task) => figures(task.best), "number"],
        account.name.value !== null && ["Yours", (task) => figures(task.mine), "number strong"],
      ],
      "This league has nothing to solve yet.",
    );
  return html`<div class="columns uneven">
    ${
      open &&
      html`<${Section} title=${format === "golf" ? "Holes" : "Missions"} more=${html`<span class="dim">${metrics.join(" / ")}</span>`}>
        ${loaded(tasks, "the list", list)}
      <//>`
    }
    <${Section} title="Points" more=${html`<span class="dim">1,000 for each best</span>`}>
      <${Board} league=${name} season=${season} metrics=${metrics} />
    <//>
  </div>`;
}

/** @param {{league: string, task: string}} props */
export function TaskPage({ league, task }) {
  const query = useQuery("get_task", { league, task }, `league:${league}`);
  const home = useQuery("get_league", { league }, `league:${league}`).data;
  return loadedPage(query, "this puzzle", (info) => {
    const above = html`${machine(info.game)} · ${leagueLink(info.league)}`;
    const solve = html`<a class="button primary" href=${url(["editor"], { league: info.league, task: info.name })}>Solve it</a>`;
    const page = url(["leagues", info.league, "tasks", info.name], { metric: param("metric") });
    const actions = html`<${Embed} what="board" title=${info.title} page=${page} />${solve}`;
    return html`<${Page} title=${info.title} above=${above} actions=${actions}>
      ${home && html`<${ContestNotice} league=${home} />`}
      <div class="columns">
        <${Section} title="The task"><${Statement} task=${info} /><//>
        <${Section} title="The best">
          <${Board} league=${info.league} task=${info.name} metrics=${info.metrics} />
          <p class="dim">A solution is shown to its author${home?.private ? " alone" : ", and to players who have done at least as well"}.</p>
        <//>
      </div>
    <//>`;
  });
}
