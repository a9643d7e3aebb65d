// How a submission or a trial did.

import { html } from "../lib/html.js";
import { labeller } from "../lib/labels.js";
import { counted, number, scoreInWords, titled } from "../lib/words.js";
import { badge, facts, table, tally } from "./basics.js";
import { Compiling } from "./compiling.js";
import { credited, entryLinks } from "./warriors.js";

/** @typedef {import("../lib/html.js").Content} Content */

/** @param {{waiting: Wire.Waiting}} props */
export const Progress = ({ waiting: { position, done, total } }) => html`
  <div class="card waiting" role="status">
    <p>
      ${position > 0 && `Behind ${counted(position, "other submission")}. `}
      ${total ? `Played ${done} of ${counted(total, "match", "matches")}.` : "Waiting for a worker…"}
      <${Compiling} />
    </p>
    <progress max=${total || 1} value=${done} aria-label="Matches played"></progress>
  </div>`;

/** @param {Wire.Report} report @param {number | null} entry @param {boolean} trial */
function headline(report, entry, trial) {
  if (report.provisional && report.standings.length) {
    return report.rank === null
      ? "Probably would not place"
      : `About rank ${report.rank} of ${number(report.members)}`;
  }
  if (report.frozen) return "Played";
  if (report.took_crown) return trial ? "Would be king of the hill" : "Took the crown";
  if (report.tied_with) return trial ? "Would tie for first" : "Tied for first";
  if (report.rank !== null)
    return `${trial ? "Would place" : "Placed"} ${report.rank} of ${number(report.members)}`;
  if (!trial || report.standings.length) return trial ? "Would not place" : "Did not place";
  const own = report.matches[0]?.seats.find((seat) => seat.entry === entry);
  return own ? `Won ${own.wins}, tied ${own.ties}, lost ${own.losses}` : "Played";
}

/** @param {{verdict: Wire.Verdict}} props */
function Failure({ verdict: { failure, passed, metrics } }) {
  if (!failure)
    return !passed && "score" in metrics && html`<p>The score is short of the mission's goal.</p>`;
  const shown = (/** @type {string} */ text) => html`<code>${text || "(nothing)"}</code>`;
  return facts({
    "First failing input": shown(failure.input),
    Expected: shown(failure.expected),
    Got: shown(failure.got),
  });
}

/** @param {number} amount */
export const signed = (amount) => `${amount < 0 ? "−" : "+"}${number(Math.abs(Math.round(amount)))}`;

/** @param {{points?: number, margin?: number | null}} counts @param {(points: number) => string} [write] */
export const withMargin = ({ points = 0, margin }, write = (count) => counted(count, "point")) =>
  `${write(points)}${margin ? ` ± ${number(Math.ceil(margin))}` : ""}`;

/** The score with its margin. Where a hill's score is not the sum of the points, both. @param {Wire.Report} report */
function scoreLine({ score, total, ranking }) {
  const points =
    total &&
    `${withMargin(total)}${total.margin ? " (95% margin)" : total.margin === 0 ? " on any seed" : ""}`;
  if (total && (score === null || score === total.points)) return `${points}. `;
  return `${titled(scoreInWords(score ?? 0, ranking))}. ${total ? `Its own matches gave ${points}. ` : ""}`;
}

/** @param {Wire.Percentages} quoted */
const percentLine = ({ wins, losses, ties, score, margin }) =>
  `Won ${wins.toFixed(1)}%, lost ${losses.toFixed(1)}%, tied ${ties.toFixed(1)}%: a score of ${score.toFixed(1)}${margin ? ` ± ${margin.toFixed(1)}` : ""} out of 300.`;

/** @param {Wire.Report} report */
const fieldOf = ({ matches }) => `${matches.flatMap(({ seats }) => seats.map((seat) => seat.entry)).sort()}`;

/** What a change to the code did. Totals against different rivals say nothing of that. @param {Wire.Report} report @param {Wire.Report} [earlier] */
function change(report, earlier) {
  const comparable =
    earlier &&
    earlier.ranking === report.ranking &&
    !report.provisional &&
    fieldOf(earlier) === fieldOf(report);
  if (!comparable || report.score === null || earlier.score === null) return null;
  if (report.verdict && earlier.verdict && !("score" in report.verdict.metrics)) {
    const [now, then] = [report.verdict, earlier.verdict];
    const moved = Object.keys(now.metrics).map(
      (name) => `${name} ${signed(now.metrics[name] - then.metrics[name])}`,
    );
    return now.passed && then.passed && `Compared with the code before: ${moved.join(", ")}.`;
  }
  const rank = report.standings.length
    ? earlier.rank === null
      ? ", which had no place"
      : `, which had rank ${earlier.rank}`
    : "";
  const moved = Math.abs(report.score - earlier.score);
  const doubt = moved && moved < Math.hypot(report.margin ?? 0, earlier.margin ?? 0);
  return `${report.score === earlier.score ? "No change" : signed(report.score - earlier.score)} compared with the code before${rank}.${doubt ? " That may be chance: press Compare to find out." : ""}`;
}

/** How a solution of a hole or mission did. @param {{verdict: Wire.Verdict, ranks?: Wire.Report["ranks"], children?: Content}} props */
export function Judged({ verdict, ranks = {}, children }) {
  const metrics = Object.entries(verdict.metrics).map(([name, value]) => [
    name,
    `${number(value)}${name in ranks ? ` (rank ${ranks[name]})` : ""}`,
  ]);
  return html`
    <div class="card outcome" data-good=${verdict.passed} role="status">
      <h3>${verdict.passed ? "Passed" : "Failed"}</h3>
      ${facts({ ...Object.fromEntries(metrics), cases: verdict.cases > 1 && number(verdict.cases) })}
      <${Failure} verdict=${verdict} />
      ${children}
    </div>`;
}

/**
 * It takes a whole report from the server. For a verdict alone, use `Judged`.
 * @param {{report: Wire.Report, entry: number | null, trial?: boolean, earlier?: Wire.Report, children?: Content}} props
 */
export function Outcome({ report, entry, trial = false, earlier, children }) {
  const { verdict, tied_with: king } = report;
  const notes = report.notes.map((note) => html`<p>${note}</p>`);
  if (verdict) {
    return html`<${Judged} verdict=${verdict} ranks=${report.ranks}>
      <p class="dim">${change(report, earlier)}</p>${notes}${children}
    <//>`;
  }
  const best = report.matches.find(({ id }) => id === report.best_match);
  const gone = report.departures.filter((one) => one.entry !== entry);
  return html`
    <div class="card outcome" data-good=${report.rank !== null} role="status">
      <h3>${headline(report, entry, trial)} ${report.provisional && badge("provisional")}</h3>
      <p class="dim">${scoreLine(report)}${change(report, earlier)}</p>
      ${report.total?.percent && html`<p class="dim">${percentLine(report.total.percent)}</p>`}
      ${king && !report.provisional && html`<p>${credited(king)} ${trial ? "would have" : "had"} the same score, and a tie leaves the crown with the older warrior.</p>`}
      ${gone.length > 0 && html`<p>${trial ? "Would leave" : "Left"} the hill: ${entryLinks(gone, labeller([...report.standings, ...report.departures]))}</p>`}
      ${notes}
      ${best && html`<p><a href="/matches/${best.id}">Watch its best fight</a>, against <bdi>${best.seats.flatMap((seat) => (seat.entry === entry ? [] : seat.name)).join(", ")}</bdi>.</p>`}
      ${children}
    </div>`;
}

/**
 * The result against each opponent.
 * @param {Wire.Report} report
 * @param {number | null} entry
 * @param {(match: Wire.MatchInfo) => Content} watch
 */
export function opponentTable(report, entry, watch) {
  const label = labeller(report.matches.flatMap((match) => match.seats));
  return table(
    report.matches,
    [
      [
        "Against",
        ({ seats }) =>
          entryLinks(
            seats.filter((seat) => seat.entry !== entry),
            label,
          ),
      ],
      ["Won, tied, lost", ({ seats }) => tally(seats.find((seat) => seat.entry === entry) ?? seats[0])],
      ["Points", ({ seats }) => withMargin(seats.find((seat) => seat.entry === entry) ?? seats[0], number)],
      ["Replay", watch, "end"],
    ],
    "It had the hill to itself, so there was nobody to play.",
  );
}
