// The pane with the code, the assembler's messages and the status line.

import { html } from "../lib/html.js";
import { counted } from "../lib/words.js";
import { Problem } from "../parts/basics.js";
import { useState } from "../vendor/preact.js";
import { Code, reveal } from "./code.js";
import { Faults, Hint, OtherHill } from "./help.js";

/** @typedef {ReturnType<typeof import("./help.js").useChecked>} Checked */

/** @param {Checked} checked */
export const errorsIn = ({ diagnostics }) => diagnostics.filter((fault) => fault.severity === "error").length;

/** @param {{checked: Checked, source: string, limit?: number | null, unit: {one: string, many: string}}} props */
function Size({ checked, source, limit, unit: { one, many } }) {
  const errors = errorsIn(checked);
  const size = limit ? `${checked.size} of ${counted(limit, one, many)}` : counted(checked.size, one, many);
  const bad = errors || checked.size > (limit ?? Infinity);
  return html`<span class=${bad ? "size bad" : "size"} aria-busy=${checked.source !== source}>${errors ? counted(errors, "error") : size}</span>`;
}

/**
 * @param {object} props
 * @param {Wire.LeagueInfo} props.league
 * @param {Wire.GameInfo} props.game
 * @param {import("../drafts/draft.js").Draft} props.draft
 * @param {import("../lib/html.js").Content} props.draftBar
 * @param {Checked} props.checked
 * @param {{current: import("./code.js").View | null}} props.codeView
 * @param {import("../parts/explanation.js").Heat[]} [props.heat]
 * @param {number | null} props.running The line that the debugger is at.
 * @param {() => void} props.onRun
 */
export function SourcePane({ league, game, draft, draftBar, checked, codeView, heat, running, onRun }) {
  const [cursor, setCursor] = useState({ line: "", word: "" });
  const { source } = draft.text;
  const { language } = game;
  const typed = (/** @type {string} */ text) => text !== draft.text.source && draft.edit({ source: text });
  const moved = (/** @type {string} */ line, /** @type {string} */ word) => setCursor({ line, word });
  const showFault = (/** @type {Wire.Diagnostic} */ fault) =>
    codeView.current && reveal(codeView.current, fault);
  return html`<section class="box source-pane" aria-label="Your program">
    ${draftBar}
    <${Code} view=${codeView} source=${source} language=${language} diagnostics=${checked.diagnostics}
      heat=${heat} running=${running} onChange=${typed} onCursor=${moved} onRun=${onRun} />
    <${OtherHill} asked=${checked.asks_for} league=${league} draft=${draft} />
    ${checked.asks_for_trial && html`<p class="notice">This source asks for a trial. To put it on the hill, remove the word <code>test</code> from its opening line.</p>`}
    <${Problem} error=${checked.error} />
    <${Faults} diagnostics=${checked.diagnostics} onPick=${showFault} />
    <div class="status">
      <${Hint} language=${language} ...${cursor} />
      <${Size} checked=${checked} source=${source} limit=${league.hill?.max_size} unit=${game.vocabulary.size} />
    </div>
  </section>`;
}
