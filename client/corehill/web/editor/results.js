// What comes back from a trial, a submission or a tournament entry.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { Empty, loaded } from "../parts/basics.js";
import { Outcome, opponentTable, Progress } from "../parts/report.js";
import { useEffect, useState } from "../vendor/preact.js";
import { Rounds } from "../viewer/rounds.js";
import { useStream } from "../viewer/stream.js";
import { Viewer } from "../viewer/viewer.js";

/** @param {{match: Wire.MatchInfo}} props */
function Replay({ match }) {
  const source = { match: match.id, trial: match.kind === "trial" };
  const stream = useStream(source);
  const { data } = useQuery("get_match", source);
  return html`<${Viewer} stream=${stream} />${data && html`<${Rounds} detail=${data} stream=${stream} />`}`;
}

/** @param {{report: Wire.Report, entry: number | null}} props */
export function Played({ report, entry }) {
  const [chosen, choose] = useState(report.matches[0]?.id);
  const match = report.matches.find((one) => one.id === chosen);
  useEffect(() => void document.querySelector(".results")?.scrollIntoView(), [chosen]);
  const watch = (/** @type {Wire.MatchInfo} */ one) =>
    html`<button aria-pressed=${one.id === chosen} onClick=${() => choose(one.id)}>Watch</button>`;
  return html`
    <${Outcome} report=${report} entry=${entry} trial=${entry === null} />
    ${match?.status === "finished" && html`<${Replay} key=${match.id} match=${match} />`}
    ${report.matches.length > 1 && opponentTable(report, entry, watch)}`;
}

/** @param {{id: number}} props */
export function Submitted({ id }) {
  return loaded(
    useQuery("get_entry", { entry: id }, `entry:${id}`),
    "your submission",
    ({ info, waiting, report }) => {
      const board = url(["leagues", info.league, ...(info.task ? ["tasks", info.task] : [])]);
      return html`
      <p><a href="/entries/${id}"><bdi>${info.name}</bdi></a> is submitted. <a href=${board}>See the board</a></p>
      ${waiting && html`<${Progress} waiting=${waiting} />`}
      ${report && html`<${Played} report=${report} entry=${id} />`}
      ${!waiting && !report && html`<${Empty}>It could not be played, and has been set aside. Tell the server's operator.<//>`}`;
    },
  );
}

/** @param {{receipt: Wire.Receipt, tournament: string}} props */
export const Entered = ({ receipt, tournament }) => html`
  <div class="card outcome" data-good=${true} role="status">
    <h3>Entered</h3>
    <p>
      <bdi>${receipt.name}</bdi> is in <a href=${url(["tournaments", tournament])}>${tournament}</a>. It stays secret until
      the start, and you can replace it until then.
    </p>
  </div>`;
