// What comes back from a trial, a submission or a tournament entry.

import { html } from "../lib/html.js";
import { labeller } from "../lib/labels.js";
import { hasPassed, notePass } from "../lib/progress.js";
import { url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { tournamentTitle } from "../lib/titles.js";
import { compact, number } from "../lib/words.js";
import { Empty, Problem, Seeding, tally } from "../parts/basics.js";
import { Outcome, Progress, signed, withMargin } from "../parts/report.js";
import { HowToWin } from "../parts/statement.js";
import { useEffect } from "../vendor/preact.js";
import { errorsIn } from "./source-pane.js";
import { sidesOf } from "./state/result.js";

/** @typedef {import("./editor.js").Course} Course */
/** @typedef {import("./state/result.js").Sides} Sides */
/**
 * @typedef {object} Props
 * @property {Wire.LeagueInfo} league
 * @property {Course} [course]
 * @property {string} [tournament]
 * @property {string} draft Its key.
 * @property {import("./source-pane.js").Checked} checked
 * @property {import("./state/result.js").Result} result
 * @property {(key: string) => void} onChoose Is given the match that is to be shown.
 * @property {import("../lib/html.js").Content} [children] What goes above the results.
 */

/** @param {{matches: Sides[], shown?: Sides, earlier?: Wire.Report, onPick: (key: string) => void}} props */
function Opponents({ matches, shown, earlier, onPick }) {
  const before = new Map(
    earlier?.matches.map((match) => sidesOf(match, null)).map(({ key, own }) => [key, own]),
  );
  const label = labeller(matches.flatMap(({ own, rivals }, at) => (at ? rivals : [own, ...rivals])));
  /** @param {Sides} sides */
  function row({ match, own, rivals, key }) {
    const theirs = Math.max(...rivals.map((one) => one.exact_mean_score ?? 0));
    const old = match.provisional ? undefined : before.get(key);
    const [points, mean] = [
      own.points - (old?.points ?? 0),
      (own.exact_mean_score ?? 0) - (old?.exact_mean_score ?? 0),
    ];
    const moved = points || Math.round(100 * mean);
    return html`<tr key=${key} class=${match.provisional ? "provisional" : ""} aria-selected=${key === shown?.key} onClick=${() => onPick(key)}>
      <td><button><bdi>${rivals.map(label).join(", ")}</bdi></button></td>
      <td title=${withMargin(own)}>${tally(own)}</td>
      <td class="number" title="Mean scores: ${number(own.exact_mean_score)} to ${number(theirs)}">${compact(own.exact_mean_score ?? 0)} <span class="dim">: ${compact(theirs)}</span></td>
      ${
        earlier &&
        html`<td class="number change" data-better=${moved > 0} title=${old && `${signed(points)} points, mean score ${mean < 0 ? "−" : "+"}${number(Math.abs(mean))}`}>
          ${old && moved !== 0 && (points ? `${signed(points)} pts` : `${mean < 0 ? "−" : "+"}${compact(Math.abs(mean))}`)}
        </td>`
      }
    </tr>`;
  }
  return html`<table class="opponents">
    <thead><tr>
      <th scope="col">Against</th><th scope="col">Won, tied, lost</th><th scope="col" class="number">Means</th>
      ${earlier && html`<th scope="col" class="number">Change</th>`}
    </tr></thead>
    <tbody>${matches.map(row)}</tbody>
  </table>`;
}

/** @param {Course & {entered: boolean, draft: string}} props */
function NextStep({ task, tasks, onward, entered, draft }) {
  const carried = task.format === "mission" ? { draft, carry: task.title } : {};
  useEffect(() => notePass(task), []);
  const later = tasks.slice(tasks.findIndex((one) => one.name === task.name) + 1);
  const next = later.find((one) => !hasPassed(one)) ?? later[0];
  return html`<p class="actions">
    ${next && html`<a class="button primary" href=${url(["editor"], { league: next.league, task: next.name, ...carried })}>Next: ${next.title}</a>`}
    ${onward && html`<a class="button ${next ? "" : "primary"}" href=${url(["editor"], { league: onward.name, ...(onward.game === task.game && carried) })}>${next ? "Or on to" : "Next:"} ${onward.title.replace(/^The/, "the")}</a>`}
  </p>
  ${!entered && html`<p class="dim">That was a trial. Submit it to get on the board.</p>`}`;
}

/** @param {{info: Wire.EntryInfo, board: string}} props */
function Receipt({ info, board }) {
  const entry = html`<a href="/entries/${info.id}"><bdi>${info.name}</bdi></a>`;
  return info.status === "failed"
    ? html`<p>${entry} is not on the board, because it failed. Fix it and submit again.</p>`
    : html`<p>${entry} is submitted. <a href=${board}>See the board</a></p>`;
}

/** @param {Props} props */
function Results({ league, course, draft, result, onChoose }) {
  const { attempt, live, sending, submitted, report, matches, shown, stale } = result;
  if ((sending || live) && !server.link.value.up)
    return html`<p class="card waiting" role="status">Your ${sending ? "submission" : "trial"} goes on as soon as the connection is back.</p>`;
  if (sending) return html`<p class="card waiting" role="status">Sending…</p>`;
  if (live?.seeding) return html`<${Seeding} seeding=${live} />`;
  if (!attempt?.source) return null;
  const { entered, entry = null, earlier } = attempt;
  const board = url(["leagues", league.name, ...(course ? ["tasks", course.task.name] : [])]);
  return html`
    ${stale && html`<p class="stale" role="status"><b>Stale:</b> the code has changed since this result.</p>`}
    ${
      entered &&
      html`<div class="card outcome" data-good=${true} role="status">
        <h3>Entered</h3>
        <p><bdi>${entered.name}</bdi> was entered in <a href=${url(["tournaments", entered.tournament])}><bdi>${tournamentTitle(entered.tournament)}</bdi></a>. Until the start, an entry is secret and can be replaced.</p>
      </div>`
    }
    ${attempt.retired?.length ? html`<p class="dim">It retired your <bdi>${attempt.retired.join(", ")}</bdi>.</p>` : null}
    ${submitted?.waiting && (league.seeding ? html`<${Seeding} seeding=${league.seeding} />` : html`<${Progress} waiting=${submitted.waiting} />`)}
    ${submitted && !submitted.waiting && !report && html`<${Empty}>It could not be played, and has been set aside. Tell ${operator()}.<//>`}
    ${live && !report && html`<${Progress} waiting=${{ ...live, position: 0 }} />`}
    ${
      report &&
      html`<${Outcome} report=${report} entry=${entry} trial=${!entry} earlier=${earlier}>
        ${live && html`<progress max=${live.total} value=${live.done} aria-label="Matches that are exact"></progress>`}
        ${submitted && html`<${Receipt} info=${submitted.info} board=${board} />`}
        ${course && report.verdict?.passed && html`<${NextStep} ...${course} entered=${Boolean(entry)} draft=${draft} />`}
      <//>`
    }
    ${!course && matches.length > 0 && html`<${Opponents} matches=${matches} shown=${shown} earlier=${earlier} onPick=${onChoose} />`}`;
}

/** @param {Props} props */
export function ResultsPane(props) {
  const { league, course, tournament, checked, result } = props;
  const idle = !result.attempt?.source && !result.sending;
  const error =
    result.error?.code === "bad_source" && errorsIn(checked)
      ? { message: "It does not assemble yet. Fix the marked lines first." }
      : result.error;
  return html`<section class="box" aria-label="Results"><div class="inside results" data-stale=${result.stale}>
    ${props.children}
    <${Problem} error=${error} />
    <${Results} ...${props} />
    ${idle && !course && html`<${Seeding} seeding=${league.seeding} /><${HowToWin} league=${league} />`}
    ${idle && html`<p class="dim">${course ? "Your result shows here. " : ""}A trial enters nothing, and needs no account. ${!course && !league.private && `A warrior's source is public once it has ${tournament ? "played" : "been submitted"}.`}</p>`}
  </div></section>`;
}
