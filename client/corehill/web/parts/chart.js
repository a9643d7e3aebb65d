import { html } from "../lib/html.js";
import { Emblem, tinted } from "../lib/players.js";
import { compact } from "../lib/words.js";

/** @typedef {[x: number, y: number]} Point */

/**
 * Lines over time, each in its player's colour and ending in its emblem.
 * @param {object} props
 * @param {string} props.title
 * @param {Point[][]} props.lines
 * @param {[number, number]} props.across The x at the left edge and at the right.
 * @param {[number, number]} props.up The y at the bottom and at the top.
 * @param {Array<[x: number, low: number, high: number]>} [props.band] A range to shade.
 * @param {[string, string]} [props.ends] What to write under the two edges.
 */
export function Chart({ title, lines, across, up, band, ends }) {
  const left = (/** @type {number} */ x) => (100 * (x - across[0])) / (across[1] - across[0] || 1);
  const top = (/** @type {number} */ y) => 100 - (100 * (y - up[0])) / (up[1] - up[0] || 1);
  const path = (/** @type {number[][]} */ points) =>
    `M${points.map(([x, y]) => `${left(x).toFixed(2)} ${top(y).toFixed(2)}`).join("L")}`;
  const drawn = lines.map((points, owner) => ({ points, owner, last: points.at(-1) ?? [0, 0] }));
  return html`
    <figure class="chart">
      <figcaption class="label">${title}</figcaption>
      <div class="plot" aria-hidden="true">
        <span class="high">${compact(up[1])}</span><span class="low">${compact(up[0])}</span>
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          ${band && html`<path class="area" style=${tinted(0)} d="${path([...band, ...band.map(([x, , high]) => [x, high]).reverse()])}z" />`}
          ${drawn.map(
            ({ points, owner, last }) => html`
              <g style=${tinted(owner)}>
                ${!band && lines.length <= 2 && html`<path class="area" d="${path(points)}V100H${left(points[0]?.[0] ?? last[0])}z" />`}
                <path class="line" d=${path(points)} />
              </g>`,
          )}
        </svg>
        ${drawn.map(
          ({ owner, last }) => html`
            <span class="tip" style=${{ left: `${left(last[0])}%`, top: `${top(last[1])}%` }}><${Emblem} owner=${owner} /></span>`,
        )}
      </div>
      ${ends && html`<p class="ends"><span>${ends[0]}</span><span>${ends[1]}</span></p>`}
    </figure>`;
}
