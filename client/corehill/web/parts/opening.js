// Opening a source file. Its code page cannot be known for sure, so the reader sees the guess and can change it.

import { CODE_PAGES, likelyCodePage, readSource } from "../lib/files.js";
import { html } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { useState } from "../vendor/preact.js";
import { Problem } from "./basics.js";

/** @param {(text: string, file: File, again: boolean) => unknown} show It is shown `again` in each encoding that is tried. */
export function useOpening(show) {
  const [guess, setGuess] = useState(/** @type {{file: File, page: string} | null} */ (null));
  const { error, run } = useAction();

  /** @param {File} file @param {string} [chosen] */
  async function open(file, chosen) {
    const page = chosen ?? (await likelyCodePage(file));
    await show(await readSource(file, page ?? undefined), file, chosen !== undefined);
    setGuess(page ? { file, page } : null);
  }

  /** @param {{currentTarget: HTMLSelectElement}} event */
  const choose = ({ currentTarget: { value } }) => guess && run(() => open(guess.file, value));

  const notice =
    guess &&
    html`<p class="problem" role="status">
      ${"The file is not UTF-8, so its encoding is a guess. If its letters look wrong, choose another: "}
      <select aria-label="Encoding" value=${guess.page} onChange=${choose}>
        ${CODE_PAGES.map(([label, name]) => html`<option value=${label}>${name}</option>`)}
      </select>
      ${" "}<button onClick=${() => setGuess(null)}>Looks right</button>
    </p>
    <${Problem} error=${error} />`;
  return { open, notice, dismiss: () => setGuess(null) };
}
