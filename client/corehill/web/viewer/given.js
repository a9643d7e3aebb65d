import { MAX_INPUT_LENGTH } from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";

/** @typedef {import("./stream.js").Given} Given */

/** The case that a solution failed, which is the one worth seeing. @param {Wire.Verdict | null} [verdict] @returns {Given | undefined} */
export const failingCase = (verdict) =>
  verdict?.failure ? { input: verdict.failure.input, seed: verdict.failure.seed || undefined } : undefined;

/**
 * Choosing what a hole's solution runs on.
 * @param {{given?: Given, failing?: Given, example?: string, onChoose: (given?: Given) => void}} props
 */
export const GivenInput = ({ given, failing, example, onChoose }) => html`
  <form class="toolbar given" onSubmit=${withFields(({ input }) => onChoose({ input }))}>
    <input key=${given?.input} name="input" aria-label="Your own input" maxlength=${MAX_INPUT_LENGTH} autocomplete="off" spellcheck=${false}
      defaultValue=${given?.input ?? ""} placeholder=${example ? `Your own input, such as ${example}` : "Your own input"} />
    <button>Run on it</button>
    ${failing && html`<button type="button" aria-pressed=${given?.input === failing.input} onClick=${() => onChoose(failing)}>Failing case</button>`}
    <button type="button" aria-pressed=${!given} onClick=${() => onChoose()}>Examples</button>
  </form>`;
