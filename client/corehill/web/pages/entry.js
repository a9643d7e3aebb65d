// A warrior or a solution: its source, its rank over time and how it did.

import { EntryButtons } from "../host/disqualifying.js";
import { download } from "../lib/files.js";
import { html } from "../lib/html.js";
import { authorOf } from "../lib/labels.js";
import { useAction, useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { counted, machine, moment, number } from "../lib/words.js";
import {
  badge,
  Empty,
  entryLink,
  facts,
  leagueLink,
  loadedPage,
  Page,
  Problem,
  playerLink,
  Section,
  taskLink,
  When,
} from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { isMine } from "../parts/lists.js";
import { Outcome, opponentTable, Progress } from "../parts/report.js";
import { Rivals } from "../parts/rivals.js";
import { Badge } from "../parts/snippets.js";
import { Listing } from "../parts/syntax.js";
import { creditLink } from "../parts/warriors.js";
import { Career, TournamentMatches } from "./career.js";

/** @param {{history: Wire.RankPoint[]}} props */
function RankHistory({ history }) {
  const lowest = Math.max(2, ...history.map((point) => point.rank));
  const ends = [history[0].at, history[history.length - 1].at].map(moment);
  return html`<${Chart} title="Rank after each challenge" lines=${[history.map((point, index) => [index, point.rank])]}
    across=${[0, history.length - 1]} up=${[lowest + 1, 1]} ends=${ends} />`;
}

/** @param {{detail: Wire.EntryDetail}} props */
function Entry({ detail }) {
  const { info, source, waiting, report, history, tournaments } = detail;
  const game = useQuery("list_games", {}).data?.find((one) => one.name === info.game);
  const league = useQuery("get_league", { league: info.league, season: info.season }, "leagues").data;
  const isPast = info.season_ended;
  const original = report?.original;
  const retiring = useAction();
  const where = { league: info.league, task: info.task };
  const retire = () =>
    confirm(`Take ${info.name} off the hill? It loses its place and its age.`) &&
    retiring.run(() => server.call("retire", { entry: info.id }));
  const host = account.host.value;
  const open = () =>
    confirm(`Let everyone read ${info.name}, for good?`) &&
    retiring.run(() => server.call("open_source", { entry: info.id }));
  const save = () =>
    retiring.run(async () => {
      const [file] = info.imported ? await server.call("get_files", { entries: [info.id] }) : [];
      if (file?.name && file.data) download(file.name, new Blob([file.data.slice()]));
      else download(`${info.name.replace(/[^\w-]+/g, "_")}${game?.extensions[0] ?? ".txt"}`, source ?? "");
    });
  const above = html`${machine(info.game)} · ${leagueLink(info.league)}${info.task && html` · ${taskLink(info.league, info.task)}`}`;
  const actions = html`
    ${isMine(info) && info.status === "ranked" && league?.open !== false && html`<button onClick=${retire}>Retire</button>`}
    ${isMine(info) && info.private && html`<button onClick=${open}>Open the source</button>`}
    ${host && info.status !== "removed" && html`<${EntryButtons} entry=${info} run=${retiring.run} />`}
    ${!info.task && history.length > 0 && info.status !== "removed" && html`<${Badge} entry=${info.id} />`}
    ${source !== null && html`<a class="button" href=${url(["editor"], { ...where, from: info.id })}>Edit a copy</a>`}
    ${!info.task && html`<a class="button primary" href=${url(["editor"], { ...where, opponent: info.id })}>Fight it</a>`}
    ${info.task && report?.matches[0] && html`<a class="button primary" href="/matches/${report.matches[0].id}">Watch it run</a>`}`;
  const watch = (/** @type {Wire.MatchInfo} */ match) =>
    html`<a href="/matches/${match.id}">Watch</a>${game?.explains && html` · <a href=${url(["matches", match.id], { view: "why", seat: match.seats.findIndex((seat) => seat.entry === info.id) })}>Why</a>`}`;

  return html`<${Page} title=${info.name} above=${above} below=${info.strategy} actions=${actions}>
    <${Problem} error=${retiring.error} />
    ${facts({
      Player: !authorOf(info) && playerLink(info.player),
      Author: authorOf(info) ? creditLink(info) : info.author || null,
      Status: badge(isPast && info.status === "ranked" ? "season ended" : info.status),
      [isPast ? "Final rank" : "Rank"]: info.status === "ranked" && info.rank,
      Season: isPast && `${info.season}, which has ended`,
      Score: info.score !== null && number(info.score),
      Age: info.age,
      ...(original && { [original.exact ? "A copy of" : "Derives from"]: entryLink(original) }),
      Size: game ? counted(info.size, game.vocabulary.size.one, game.vocabulary.size.many) : info.size,
      Source: info.private && "private",
      Submitted: html`<${When} at=${info.submitted_at} />`,
    })}
    <${Career} detail=${detail} />
    ${league?.hill?.seats === 2 && report && html`<${Rivals} info=${info} league=${league} />`}
    <div class="columns uneven">
      <${Section} title="Source" more=${source !== null && html`<button onClick=${save}>Download</button>`}>
        ${
          source === null
            ? html`<${Empty}>${info.private ? "This source is private, until its author or a contest's host opens it." : "This source is not public. A solution is shown to its author, and to players who have done at least as well."}<//>`
            : html`<${Listing} source=${source} language=${game?.language} />`
        }
      <//>
      <div>
        ${waiting && html`<${Section} title="In the queue"><${Progress} waiting=${waiting} /><//>`}
        ${info.status === "set_aside" && html`<p class="problem">The server failed to play it. Send it again, or ask ${operator()} to retry it.</p>`}
        ${tournaments.length > 0 && html`<${TournamentMatches} entry=${info.id} tournament=${tournaments[0].tournament} />`}
        ${history.length > 1 && html`<${Section} title="Rank history"><${RankHistory} history=${history} /><//>`}
        ${
          report &&
          html`<${Section} title=${info.task ? "Verdict" : "Its challenge"}
            more=${!info.task && html`<a href=${url(["matches"], { entry: info.id })}>All its matches</a>`}>
            <${Outcome} report=${report} entry=${info.id} />
            ${!info.task && opponentTable(report, info.id, watch)}
          <//>`
        }
      </div>
    </div>
  <//>`;
}

/** @param {{id: number}} props */
export const EntryPage = ({ id }) =>
  loadedPage(
    useQuery("get_entry", { entry: id }, `entry:${id}`, "contests", "tournaments"),
    "this program",
    (detail) => html`<${Entry} detail=${detail} />`,
  );
