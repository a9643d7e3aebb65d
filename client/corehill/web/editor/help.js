// Help from the instruction table, and from the server's assembler.

import { html, withValue } from "../lib/html.js";
import { url } from "../lib/router.js";
import { asRefusal, server } from "../lib/server.js";
import { leagueTitle } from "../lib/titles.js";
import { marked } from "../parts/basics.js";
import { useEffect, useState } from "../vendor/preact.js";
import { instructionNamed, withoutComment } from "./language.js";

const TYPING_MS = 300;
/** @type {Wire.Checked} */
const UNCHECKED = {
  size: 0,
  diagnostics: [],
  asks_for: null,
  name: "",
  has_starters_name: false,
  asks_for_trial: false,
};

/**
 * What the assembler says of a source, asked whenever the typing pauses.
 * @param {{game: string, league: string, task?: string}} terms A league's settings can change what assembles.
 * @param {string} source
 */
export function useChecked({ game, league, task }, source) {
  const { up } = server.link.value;
  const [checked, setChecked] = useState(
    /** @type {Wire.Checked & {source?: string, error?: {message: string}}} */ (UNCHECKED),
  );
  useEffect(() => {
    if (!up) return;
    let over = false;
    const timer = setTimeout(async () => {
      const answer = await server
        .call("check", { game, league, task, source })
        .catch((caught) => ({ ...UNCHECKED, error: asRefusal(caught) }));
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
        <button onClick=${() => onPick(fault)}><b>Line ${fault.line}:</b> ${marked(fault.message)} <span class="dim">${marked(fault.mend)}</span></button>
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
    ${found ? html`<code>${found.syntax}</code> ${marked(found.summary)}` : "Ctrl+Enter tries it. Click a line's number for a breakpoint."}
  </p>`;
}

/** @param {{game: Wire.GameInfo}} props */
export function Reference({ game: { title, language, guide } }) {
  const [sought, setSought] = useState("");
  const fits = (/** @type {string[]} */ ...texts) =>
    texts.join(" ").toLowerCase().includes(sought.toLowerCase());
  const topics = language.basics.filter((one) => fits(one.title, one.text));
  const [operands, instructions] = [language.operands, language.instructions].map((rows) =>
    rows.filter((one) => fits(one.syntax, one.summary)),
  );
  const table = (/** @type {string} */ heading, /** @type {Wire.Instruction[]} */ rows) =>
    rows.length > 0 &&
    html`<h3 class="label">${heading}</h3>
      <dl class="terms">${rows.map((one) => html`<dt><code>${one.syntax}</code></dt><dd>${marked(one.summary)}</dd>`)}</dl>`;
  return html`<div class="reference">
    <div class="toolbar">
      <input type="search" aria-label="Find in the reference" placeholder="Find in ${title}" value=${sought} onInput=${withValue(setSought)} />
      <a class="button" href="/learn/${guide}">Manual</a>
    </div>
    ${table("Operands", operands)}
    ${topics.map((one) => html`<h3 class="label">${one.title}</h3><p>${marked(one.text)}</p>`)}
    ${table("Instructions", instructions)}
    ${![topics, operands, instructions].flat().length && html`<p class="dim">Nothing mentions that.</p>`}
  </div>`;
}

/**
 * An offer to go to the hill that a line such as `;redcode-94nop` asks for.
 * @param {{asked: string | null, league: Wire.LeagueInfo, draft: import("../drafts/draft.js").Draft}} props
 */
export function OtherHill({ asked, league, draft }) {
  if (!asked || asked === league.name || !league.hill || league.contest) return null;
  const there = url(["editor"], { league: asked, draft: draft.text.key });
  return html`<p class="notice">This source asks for <bdi>${leagueTitle(asked)}</bdi>. <a href=${there} onClick=${() => draft.edit({})}>Take it there</a></p>`;
}
