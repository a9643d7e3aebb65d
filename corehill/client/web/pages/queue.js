import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { number } from "../lib/words.js";
import { facts, loaded, Page, Section, table } from "../parts/basics.js";
import { entryTable } from "../parts/lists.js";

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
          ["For", (lane) => html`${lane.name} <span class="dim">${lane.kind}</span>`],
          ["Playing", (lane) => lane.running, "number"],
          ["Queued", (lane) => number(lane.queued), "number"],
        ],
        "The workers are idle.",
      )}
    <//>
  </div>`;

export const QueuePage = () => html`
  <${Page} title="The queue" below="Players and tournaments share the workers evenly, so nobody's flood holds up anyone else.">
    ${loaded(useQuery("get_queue", {}, "queue"), "the queue", contents)}
  <//>`;
