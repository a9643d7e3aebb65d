import { html } from "../lib/html.js";
import { useLive } from "../lib/query.js";
import { server } from "../lib/server.js";
import { tournamentTitle } from "../lib/titles.js";
import { number } from "../lib/words.js";
import { facts, loaded, Page, Section, table } from "../parts/basics.js";
import { entryTable } from "../parts/lists.js";

/** Trials use the workers too, and nobody announces those. */
const REFRESH_MS = 3000;

/** @param {Wire.QueueInfo} queue */
const contents = ({ workers, lanes, submissions, set_aside }) => html`
  ${facts({
    Workers: workers,
    Playing: lanes.reduce((sum, lane) => sum + lane.running, 0),
    Queued: number(lanes.reduce((sum, lane) => sum + lane.queued, 0)),
    "Set aside": set_aside || null,
  })}
  <div class="columns uneven">
    <${Section} title="Submissions waiting">
      ${entryTable(submissions, html`Nothing waits. <a href="/editor">A submission</a> would be played at once.`)}
    <//>
    <${Section} title="Who has the workers">
      ${table(
        lanes,
        [
          [
            "For",
            (lane) =>
              html`<bdi>${lane.kind === "tournament" ? tournamentTitle(lane.name) : lane.name}</bdi> <span class="dim">${lane.kind}</span>`,
          ],
          ["Playing", (lane) => lane.running, "number"],
          ["Queued", (lane) => number(lane.queued), "number"],
        ],
        "The workers are idle.",
      )}
    <//>
  </div>`;

export function QueuePage() {
  const queue = useLive("queue", () => server.call("get_queue", {}), ["queue"], REFRESH_MS);
  return html`<${Page} title="The queue" below="Players and tournaments share the workers evenly, so no flood holds you up.">
    ${loaded(queue, "the queue", contents)}
  <//>`;
}
