import { html } from "../lib/html.js";
import { labeller } from "../lib/labels.js";
import { Empty, entryLink } from "./basics.js";

/** @typedef {{rank: number, name: string, player: string, entry: number | null}} Entrant */
/** @typedef {{match: number | null, wins: number, ties: number, losses: number, forfeit?: "won" | "lost"}} Result */

/**
 * Everyone against everyone. A win is orange and bold, a loss blue and plain, each as strong as its margin.
 * @param {{rows: Entrant[], columns: Entrant[], results: (row: number, column: number) => Result | null | undefined}} props
 */
export function CrossTable({ rows, columns, results }) {
  if (rows.length + columns.length < 3)
    return html`<${Empty}>There are results here once two warriors have met.<//>`;

  const labelOf = labeller([...new Set([...rows, ...columns])]);

  /** @param {number} row @param {number} column */
  function cell(row, column) {
    const result = results(row, column);
    const meeting = `${labelOf(rows[row])} against ${labelOf(columns[column])}`;
    if (result?.forfeit)
      return html`<td class="dim" title="${meeting}: ${result.forfeit} by forfeit">${result.forfeit === "won" ? "+f" : "−f"}</td>`;
    if (!result?.match) return html`<td class=${rows[row] === columns[column] ? "self" : ""}></td>`;
    const { match, wins, ties, losses } = result;
    const margin = (wins - losses) / (wins + ties + losses || 1);
    const label = `${meeting}: ${wins} won, ${ties} tied, ${losses} lost`;
    return html`<td>
      <a href="/matches/${match}" class=${margin > 0 ? "won" : "lost"} style=${{ "--margin": Math.abs(margin) }}
        title=${label} aria-label=${label}>${wins}</a>
    </td>`;
  }

  return html`
    <div class="scroller"><table class="cross">
      <thead><tr><td></td>${columns.map((one) => html`<th scope="col"><bdi>${labelOf(one)}</bdi></th>`)}</tr></thead>
      <tbody>
        ${rows.map(
          (one, row) => html`<tr>
            <th scope="row"><span class="dim">${one.rank}</span> ${entryLink({ entry: one.entry, name: labelOf(one) })}</th>
            ${columns.map((_, column) => cell(row, column))}
          </tr>`,
        )}
      </tbody>
    </table></div>`;
}
