import { MAX_PAGE } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { numberParam, param, url } from "../lib/router.js";
import { taskTitle } from "../lib/titles.js";
import { number } from "../lib/words.js";
import { loaded } from "../parts/basics.js";
import { hillTable, taskTable } from "../parts/lists.js";
import { Frame } from "./frame.js";

const ROWS = 20;

/** @param {{league: Wire.LeagueInfo, task?: string, page: string}} props */
function Lines({ league: { name, season, hill, rankings, metrics, members }, task, page }) {
  const metric = hill
    ? Object.keys(rankings).find((one) => one === param("by") && one !== hill.ranking)
    : (metrics.find((one) => one === param("metric")) ?? metrics[0]);
  const limit = Math.min(numberParam("rows") || ROWS, MAX_PAGE);
  const board = useQuery("get_leaderboard", { league: name, season, task, metric, limit }, `league:${name}`);
  return loaded(board, "the board", (rows) => [
    hill ? hillTable(rows) : taskTable(rows, task ? metric : undefined),
    (hill ? members > rows.length : rows.length === limit) &&
      html`<p class="more"><a href=${page}>${hill ? `All ${number(members)} warriors` : "The whole board"}</a></p>`,
  ]);
}

/** @param {{league: string, task?: string}} props */
export function EmbeddedBoard({ league, task }) {
  const view = { season: numberParam("season"), by: param("by"), metric: param("metric") };
  const query = useQuery("get_league", { league, season: view.season }, `league:${league}`);
  const page = url(["leagues", league, ...(task ? ["tasks", task] : [])], view);
  const info = query.data;
  const state = info && (info.frozen_at !== null ? "frozen" : !info.open && `season ${info.season}`);
  const note = [state, info?.rankings[view.by ?? ""] && `by ${view.by}`].filter(Boolean).join(", ");
  return html`<${Frame} title=${info && (task ? taskTitle(info.name, task) : info.title)} note=${note} page=${page}>
    ${loaded(query, "the board", (found) => html`<${Lines} league=${found} task=${task} page=${page} />`)}
  <//>`;
}
