// Help from the instruction table, and from the server's assembler.

import { html, withValue } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { asRefusal, server } from "../lib/server.js";
import { useEffect, useState } from "../vendor/preact.js";
import { instructionNamed, withoutComment } from "./language.js";

const TYPING_MS = 300;

/**
 * What the assembler says of a source, asked whenever the typing pauses.
 * @param {{game: string, league: string, task?: string}} terms A league's settings can change what assembles.
 * @param {string} source
 */
export function useChecked({ game, league, task }, source) {
  const { up } = useObserved(server.link);
  const [checked, setChecked] = useState(
    /** @type {Wire.Checked & {source?: string, error?: {message: string}}} */ ({ size: 0, diagnostics: [] }),
  );
  useEffect(() => {
    if (!up) return;
    let over = false;
    const timer = setTimeout(async () => {
      const answer = await server
        .call("check", { game, league, task, source })
        .catch((caught) => ({ size: 0, diagnostics: [], error: asRefusal(caught) }));
      if (!over) setChecked({ ...answer, source });
    }, TYPING_MS);
    return () => {
      over = true;
      clearTimeout(timer);
    };
  }, [game, league, task, source, up]);
  return checked;
}

/** @param {{diagnostics: Wire.Diagnostic[], onPick: (fault: Wire.Diagnostic) => void}} props */
export const Faults = ({ diagnostics, onPick }) => html`
  <ul class="faults" aria-live="polite">
    ${diagnostics.map(
      (fault) => html`<li data-severity=${fault.severity}>
        <button onClick=${() => onPick(fault)}><b>Line ${fault.line}</b> ${fault.message} <span class="dim">${fault.mend}</span></button>
      </li>`,
    )}
  </ul>`;

/** The instruction under the cursor, or else the first on its line. @param {{language: Wire.Language, line: string, word: string}} props */
export function Hint({ language, line, word }) {
  const words = withoutComment(language, line).split(/\W+/);
  const found = [...(words.includes(word) ? [word] : []), ...words]
    .map((one) => instructionNamed(language, one))
    .find(Boolean);
  return html`<p class="hint">
    ${found ? html`<code>${found.syntax}</code> ${found.summary}` : "Ctrl+Enter tries it. Ctrl+Space completes. Esc, then Tab, leaves the editor."}
  </p>`;
}

/** @param {{game: Wire.GameInfo}} props */
export function Reference({ game: { title, language } }) {
  const [sought, setSought] = useState("");
  const found = language.instructions.filter((one) =>
    `${one.syntax} ${one.summary}`.toLowerCase().includes(sought.toLowerCase()),
  );
  return html`<details class="card reference" open>
    <summary>${title}: ${language.instructions.length} instructions</summary>
    <input type="search" aria-label="Find an instruction" placeholder="Find an instruction" value=${sought} onInput=${withValue(setSought)} />
    <dl tabindex="0">${found.map((one) => html`<dt><code>${one.syntax}</code></dt><dd>${one.summary}</dd>`)}</dl>
    ${!found.length && html`<p class="dim">No instruction mentions that.</p>`}
  </details>`;
}
