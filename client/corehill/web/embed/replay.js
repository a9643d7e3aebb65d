import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { versus } from "../lib/words.js";
import { Empty, loaded } from "../parts/basics.js";
import { momentAsked } from "../viewer/controls.js";
import { useStream } from "../viewer/stream.js";
import { Viewer } from "../viewer/viewer.js";
import { Frame } from "./frame.js";

/** There is no room for an inspector. */
const NO_PICKING = { place: null, pick: () => {} };

/** @param {{info: Wire.MatchInfo}} props */
function Replay({ info }) {
  const stream = useStream({ match: info.id, ...momentAsked(info) });
  return html`<${Viewer} stream=${stream} picking=${NO_PICKING} />`;
}

/** @param {{id: number}} props */
export function EmbeddedReplay({ id }) {
  const query = useQuery("get_match", { match: id }, `match:${id}`);
  const title = query.data && !query.error ? versus(query.data.info) : undefined;
  return html`<${Frame} title=${title} page=${url(["matches", id]) + location.search}>
    ${loaded(query, "the replay", ({ info }) =>
      info.status === "finished"
        ? html`<${Replay} info=${info} />`
        : html`<${Empty}>This match has no result yet. It will start here once it has one.<//>`,
    )}
  <//>`;
}
