// Whether a change helped: the card that shows a comparison as it runs, and its verdict.

import { html } from "../lib/html.js";
import { labeller } from "../lib/labels.js";
import { counted } from "../lib/words.js";
import { Problem } from "../parts/basics.js";
import { Compiling } from "../parts/compiling.js";

const MOST_SHOWN = 5;

/** @typedef {(old: string, label: string) => void} CompareWith Starts a comparison of the draft with a source. */

/** A figure that is not 0 never looks like it, since the verdict may hang on that. @param {number} figure */
function signed(figure) {
  const size = Math.abs(figure);
  return figure ? `${figure < 0 ? "−" : "+"}${size < 0.1 ? size.toPrecision(1) : size.toFixed(1)}` : "0";
}

/** @param {Wire.Comparison | Wire.Difference} found */
const span = ({ low, high }) =>
  low === null || high === null || low === high ? "" : `${signed(low)} to ${signed(high)}`;

/** @param {Wire.Comparison} found @param {string} label */
function headline({ verdict, exact }, label) {
  if (verdict === "unclear") return exact ? `No different from ${label}` : "Too close to call";
  return `${verdict === "better" ? "Better" : "Worse"} than ${label}`;
}

/** @param {{lines: Wire.Difference[]}} props */
function Opponents({ lines }) {
  const label = labeller(lines.map(({ name, player }, entry) => ({ name, player, entry })));
  const inexact = lines.some(span);
  const row = (/** @type {Wire.Difference} */ line, /** @type {number} */ entry) => html`<tr>
    <td><bdi>${label({ ...line, entry })}</bdi></td>
    <td class="number">${signed(line.difference)}</td>
    ${inexact && html`<td class="number dim">${span(line)}</td>`}
  </tr>`;
  const rows = lines.map(row);
  const table = (/** @type {typeof rows} */ some) => html`<table>
    <thead><tr>
      <th scope="col">Against</th><th scope="col" class="number">Change</th>
      ${inexact && html`<th scope="col" class="number">95% interval</th>`}
    </tr></thead>
    <tbody>${some}</tbody>
  </table>`;
  return html`${table(rows.slice(0, MOST_SHOWN))}
    ${rows.length > MOST_SHOWN && html`<details><summary>${counted(rows.length - MOST_SHOWN, "other opponent")}</summary>${table(rows.slice(MOST_SHOWN))}</details>`}`;
}

/** @param {{comparer: import("./state/comparer.js").Comparer, source: string}} props */
export function ComparisonCard({ comparer, source }) {
  if (!comparer.status.value) return null;
  const { label, running, found, error, source: compared } = comparer.status.value;
  if (error) return html`<${Problem} error=${error} />`;
  if (running || !found)
    return html`<div class="card waiting comparison">
      <p role="status">Comparing with ${label}. <${Compiling} /></p>
      <progress max=${running?.total || 1} value=${running?.done} aria-label="Matches played, of the most that it may take"></progress>
      <p class="actions"><button onClick=${() => comparer.stop()}>Stop</button>
        ${found?.matches ? html`<span class="dim">So far ${span(found)}</span>` : null}</p>
    </div>`;
  const stopped = !found.matches && !found.exact;
  return html`<div class="card outcome comparison" data-good=${found.verdict === "better"} data-verdict=${found.verdict}>
    <h3 role="status">${stopped ? "Stopped before it had met every opponent" : headline(found, label)}</h3>
    ${compared !== source && html`<p class="dim">The code has changed since this comparison.</p>`}
    ${
      found.matches > 0 &&
      html`<p><b>${signed(found.difference)}</b> points in 100 rounds${span(found) && `, with a 95% interval of ${span(found)}`}.
        ${" "}<span class="dim">From ${found.old_score?.toFixed(1)} to ${found.new_score?.toFixed(1)} out of 300, in ${counted(found.matches, "match", "matches")}.</span></p>`
    }
    ${found.notes.map((note) => html`<p class="dim">${note}</p>`)}
    ${found.opponents.length > 1 && html`<${Opponents} lines=${found.opponents} />`}
    <p class="actions"><button onClick=${() => comparer.dismiss()}>Close</button></p>
  </div>`;
}
