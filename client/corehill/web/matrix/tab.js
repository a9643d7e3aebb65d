// A hill's results pair by pair: a table for a small hill, and a picture for a large one.

import { download } from "../lib/files.js";
import { html } from "../lib/html.js";
import { useAction, useLive } from "../lib/query.js";
import { amended, numberParam, param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { Lower, loaded, Problem } from "../parts/basics.js";
import { CrossTable } from "../parts/cross-table.js";
import { LIVE_UP_TO } from "../parts/rivals.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";
import { winsCsv } from "./csv.js";
import { MatrixPicture } from "./picture.js";

/** @typedef {{hill: import("./blocks.js").Hill, count: number}} Props */

const TABLE_FIRST_UP_TO = 40;
const WHOLE_TABLE_UP_TO = 100;
const LINES_OF_A_PART = 20;

/** @param {Props} props */
function Table({ hill, count }) {
  const [topic, isPart, offset] = [`league:${hill.league}`, count > WHOLE_TABLE_UP_TO, numberParam("offset")];
  async function load() {
    if (!isPart) return server.call("get_matrix", hill);
    const lines = await server.call("get_leaderboard", { ...hill, offset, limit: LINES_OF_A_PART });
    return server.call("get_matrix", { ...hill, entries: lines.map((line) => line.entry ?? 0) });
  }
  const matrix = useLive(`matrix ${JSON.stringify([hill, isPart, offset])}`, load, [topic]);
  return loaded(matrix, "the matrix", ({ standings, cells }) => {
    const results = (/** @type {number} */ row, /** @type {number} */ column) => cells[row][column];
    return html`
      <p class="dim">Rounds that the row's warrior won against the column's. Each cell opens its match. Duels between one player's warriors do not count.</p>
      <${CrossTable} rows=${standings} columns=${standings} results=${results} />
      ${isPart && html`<${Lower} rows=${standings} size=${LINES_OF_A_PART} total=${count} />`}`;
  });
}

/** A large hill's picture stays as it is until the reader asks, as each change would move every line. @param {Props} props */
function Picture({ hill, count }) {
  const [topic, isLive] = [`league:${hill.league}`, count <= LIVE_UP_TO];
  const [{ drawing, stale }, setState] = useState({ drawing: 0, stale: false });
  const load = () => server.call("list_members", hill);
  const members = useLive(`members ${JSON.stringify(hill)} ${drawing}`, load, isLive ? [topic] : []);
  useEffect(() => server.subscribe(topic, () => setState((last) => ({ ...last, stale: true }))), [topic]);
  const redraw = () => setState({ drawing: drawing + 1, stale: false });
  return loaded(
    members,
    "the matrix",
    (all) => html`<${MatrixPicture} hill=${hill} members=${all}>
      ${stale && !isLive && html`<p>The hill has changed. <button onClick=${redraw}>Draw it again</button></p>`}
    <//>`,
  );
}

/** @param {Props} props */
function SaveCsv({ hill }) {
  const { busy, error, run } = useAction();
  const [share, setShare] = useState(0);
  const button = useRef(null);
  function goOn(/** @type {number} */ done) {
    setShare(done);
    return button.current !== null;
  }
  const save = () =>
    run(async () => {
      setShare(0);
      const text = await winsCsv(hill, await server.call("list_members", hill), goOn);
      if (text !== null) download(`${hill.league}-wins.csv`, text);
    });
  return html`
    <button ref=${button} onClick=${save} title="The rounds that each row won against each column">
      ${busy ? `Fetching: ${Math.floor(100 * share)}%` : "Download as CSV"}
    </button>
    <${Problem} error=${error} />`;
}

/** @param {{league: Wire.LeagueInfo}} props */
export function MatrixTab({ league: { name, season, members: count } }) {
  const props = { hill: { league: name, season }, count };
  if (count < 2) return html`<${Table} ...${props} />`;
  const usual = count > TABLE_FIRST_UP_TO ? "picture" : "table";
  const form = ["table", "picture"].find((one) => one === param("as")) ?? usual;
  const link = (/** @type {string} */ as, /** @type {string} */ label) =>
    html`<a href=${amended({ as, at: null, offset: null })} aria-current=${as === form}>${label}</a>`;
  return html`
    <div class="board-tools">
      <nav class="rankings" aria-label="Form of the matrix">${link("table", "Table")}${link("picture", "Picture")}</nav>
      <${SaveCsv} ...${props} />
    </div>
    <${form === "table" ? Table : Picture} key=${season} ...${props} />
    <p class="dim">To save every source too, with authors and dates: <code>corehill dump ${name} -o FOLDER</code></p>`;
}
