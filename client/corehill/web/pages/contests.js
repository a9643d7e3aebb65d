// The list of contests, and one contest: its tasks, its ranking, and its host's controls.

import { serverNow } from "../lib/clock.js";
import { useContest } from "../lib/events.js";
import { download } from "../lib/files.js";
import { html } from "../lib/html.js";
import { fetchAsPlayer } from "../lib/http.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, authUrl, go, numberParam, param, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { counted, machine, moment, number, toldApart } from "../lib/words.js";
import {
  badge,
  Empty,
  facts,
  loaded,
  loadedPage,
  Older,
  Page,
  Problem,
  place,
  playerLink,
  Section,
  table,
} from "../parts/basics.js";
import { contestTable, Phase } from "../parts/contests.js";
import { isMine } from "../parts/lists.js";

/** @typedef {{contest: Wire.Contest}} Props */

const MORE_MINUTES = [1, 5, 15];
/** @type {Record<string, string>} */
const FIGURES = { hole: "size", mission: "score", hill: "score", tournament: "rank" };

export function ContestsPage() {
  const list = useQuery("list_contests", { before: numberParam("before") }, "contests");
  const plan = account.host.value && html`<a class="button primary" href="/host/plan">Plan a contest</a>`;
  return html`<${Page} title="Contests" below="Puzzles and a fresh hill, against the clock." actions=${plan}>
    ${loaded(list, "contests", (rows) => html`${contestTable(rows)}<${Older} rows=${rows} />`)}
  <//>`;
}

/** @param {Props} props */
function Controls({ contest }) {
  const { name, status, frozen_at, ends_at, tournament } = contest;
  const { busy, error, run } = useAction();
  /** @param {string} label @param {() => Promise<unknown>} work @param {string} [question] @param {boolean} [main] */
  const button = (label, work, question, main) =>
    html`<button class=${main ? "primary" : ""} disabled=${busy} onClick=${() => (!question || confirm(question)) && run(work)}>${label}</button>`;
  const act = (/** @type {Wire.Requests["run_contest"]["ask"]["action"]} */ action) => () =>
    server.call("run_contest", { contest: name, action });
  const extend = (/** @type {number} */ minutes) => () =>
    server.call("extend_contest", {
      contest: name,
      ends_at: Math.max(ends_at ?? 0, serverNow()) + 60 * minutes,
    });
  const remove = () => server.call("delete_contest", { contest: name }).then(() => go("/host"));
  const may = (/** @type {string} */ action) => contest.actions.includes(action);
  return html`<section class="card hosting" aria-label="Host's controls">
    <div class="actions">
      ${may("start") && button("Start now", act("start"), "Show the tasks and start the clock?", true)}
      ${may("freeze") && button("Freeze the boards", act("freeze"))}
      ${may("reveal") && button("Reveal", act("reveal"), "Show everyone the boards as they are now?", status === "ended")}
      ${may("proceed") && button("Go on without adding time", act("proceed"), "Let the results stand as they are?")}
      ${may("final") && button(tournament ? "Run the final again" : "Start the final", act("final"), undefined, true)}
      ${may("skip_final") && button("Finish without the final", act("skip_final"), "Finish the contest now, with no points for a final?")}
      ${tournament && status === "final" && html`<a class="button primary" href=${url(["tournaments", tournament])}>Run the final</a>`}
      ${may("extend") && MORE_MINUTES.map((minutes) => button(`+${minutes} min`, extend(minutes), status === "running" ? undefined : `Reopen the contest for ${counted(minutes, "minute")}?`))}
      ${may("end") && button("End now", act("end"), "Stop the clock, and take no more submissions?")}
      ${may("open_sources") && button("Open the sources", act("open_sources"), "Let everyone read every source, for good?")}
      <a class="button" href=${url(["host", "plan", name])}>Edit</a>
      ${may("replan") && html`<a class="button" href=${url(["host", "hole", name])}>Write a hole</a>`}
      ${may("replan") && button("Delete", remove, `Delete ${contest.title}?`)}
      ${frozen_at && html`<a class="button" href=${amended({ live: param("live") ? null : 1 })}>${param("live") ? "Hide the live ranking" : "Peek at the live ranking"}</a>`}
      ${status === "judging" && contest.note && html`<a class="button" href="/host?view=upkeep">See what failed</a>`}
    </div>
    <${Problem} error=${error} />
  </section>`;
}

/** @param {Props} props */
function Parts({ contest: { name, status, parts, standings, tournament, actions } }) {
  const { error, run } = useAction();
  const own = standings.find(isMine);
  const card = (
    /** @type {Wire.ContestPart} */ { kind, title, game, league, task, points, written },
    /** @type {number} */ at,
  ) => {
    const board =
      kind === "tournament"
        ? tournament && url(["tournaments", tournament])
        : url(["leagues", league, ...(task ? ["tasks", task] : [])]);
    const drop = () =>
      confirm(`Take ${title} out?`) &&
      run(() => server.call("drop_hole", { contest: name, league, task: task ?? "" }));
    const earned = own?.points[at] ?? null;
    return html`<div class="card league part">
      <span class="label">${at + 1} · ${machine(game)} ${kind}</span>
      <strong><bdi>${title}</bdi></strong>
      <span class="dim">${earned === null ? counted(points, "point") : `You have ${number(Math.round(earned))} of ${counted(points, "point")}`}</span>
      <div class="actions">
        ${status === "running" && kind !== "tournament" && html`<a class="button primary" aria-label="Play ${title}" href=${url(["editor"], { league, task })}>Play</a>`}
        ${status !== "planned" && board && html`<a class="button" aria-label="Board of ${title}" href=${board}>Board</a>`}
        ${!board && html`<span class="dim">Your warrior on the hill enters by itself.</span>`}
        ${
          actions.includes("replan") &&
          written &&
          html`<a class="button" aria-label="Edit ${title}" href=${url(["host", "hole", name], { hole: `${league}/${task}` })}>Edit or try</a>
            <button onClick=${drop}>Take it out</button>`
        }
      </div>
    </div>`;
  };
  return html`<${Problem} error=${error} /><div class="cards">${parts.map(card)}</div>`;
}

/** One line for each reason, with the parts that it holds for. @param {Wire.ContestPart[]} parts @param {Wire.ContestStanding} row */
const whyNoPoints = (parts, { reasons }) =>
  [...new Set(reasons)].map((reason) => {
    const titles = parts.filter((_, at) => reasons[at] === reason).map((part) => part.title);
    return reason && html`<small class="reason"><bdi>${titles.join(", ")}</bdi>: ${reason}</small>`;
  });

/** @param {Props} props */
function Ranking({ contest: { parts, standings } }) {
  const written = toldApart(standings.map((row) => row.score));
  /** @type {Array<import("../parts/basics.js").Column<Wire.ContestStanding>>} */
  const columns = parts.map((part, at) => [
    parts.length > 6 ? `${at + 1}` : part.title.slice(0, 16),
    ({ points, figures, reasons }) =>
      points[at] === null
        ? html`<span class="dim" title=${reasons[at]}>${reasons[at] ? 0 : "–"}</span>`
        : html`${number(Math.round(points[at]))}<small>${FIGURES[part.kind]} ${number(figures[at])}</small>`,
    "number wide",
  ]);
  return table(
    standings,
    [
      ["Rank", (row) => place(row.rank, row.medal), "narrow"],
      [
        "Player",
        (row) => html`${playerLink(row.player)} ${row.host && badge("host")}${whyNoPoints(parts, row)}`,
      ],
      ...columns,
      ["Total", (row) => written(row.score), "number strong"],
    ],
    "Nobody has scored yet.",
    isMine,
  );
}

/** The ranking that is on screen, for a spreadsheet. @param {Props} props */
function Download({ contest: { name, live, frozen_at } }) {
  const { error, run } = useAction();
  const address = url(["results", `${name}.csv`], { live: live ? "true" : null });
  if (!live) return html`<a href=${address} download>Download CSV${frozen_at ? " (frozen)" : ""}</a>`;
  const save = (/** @type {Event} */ event) => {
    event.preventDefault();
    run(async () => download(`${name}-live.csv`, await fetchAsPlayer(address)));
  };
  return html`<a href=${address} download onClick=${save}>Download CSV (live)</a><${Problem} error=${error} />`;
}

/** @param {Props} props */
function Contest({ contest }) {
  const { name, title, status, starts_at, ends_at, frozen_at, parts, live } = contest;
  const [host, player] = [account.host.value, account.name.value];
  const actions = html`
    <a class="button" target="_blank" href=${url(["projector", `contest:${name}`])}>Projector</a>
    ${status === "final" && html`<a class="button primary" href=${url(["live", `tournament:${contest.tournament}`])}>Watch the final</a>`}
    ${!player && ["planned", "running"].includes(status) && html`<a class="button primary" href=${authUrl("register")}>Register to take part</a>`}`;
  const csv = html`<${Download} contest=${contest} />`;
  return html`<${Page} title=${title} above="Contest" below=${contest.description} actions=${actions}>
    ${host && html`<${Controls} contest=${contest} />`}
    ${contest.note && html`<p class="problem" role="status">${contest.note}</p>`}
    ${facts({
      Now: html`<${Phase} contest=${contest} />`,
      Start: starts_at && moment(starts_at),
      End: ends_at && moment(ends_at),
      Length: !ends_at && counted(Math.round(contest.seconds / 60), "minute"),
      Sources: contest.private ? "private" : "public",
    })}
    ${status === "planned" && html`<${Empty}>${host ? "Only hosts see the tasks before the start." : html`The tasks appear here at the start. Meanwhile, <a href="/learn">learn the game</a>.`}<//>`}
    ${parts.length > 0 && html`<${Parts} contest=${contest} />`}
    ${
      status !== "planned" &&
      html`<${Section} title=${live ? "Live ranking, for hosts only" : "Overall ranking"} more=${csv}>
        ${frozen_at && !live && html`<p class="notice" role="status">Frozen, as it was at ${moment(frozen_at)}. Whatever arrived since counts, and shows at the reveal.</p>`}
        <${Ranking} contest=${contest} />
      <//>`
    }
    ${
      parts.length > 0 &&
      html`<${Section} title="How it is scored"><div class="prose">
        <p>${contest.formula.join(" ")}</p>
        <p>Whatever reaches the server before the end counts, however late it is played.
          ${contest.private && " Nobody else is shown your sources until the host opens them, though a warrior can still read its rival in play."}</p>
      </div><//>`
    }
  <//>`;
}

/** @param {{name: string}} props */
export function ContestPage({ name }) {
  const live = account.host.value && Boolean(param("live"));
  return loadedPage(
    useContest(name, live),
    "this contest",
    (contest) => html`<${Contest} contest=${contest} />`,
  );
}
