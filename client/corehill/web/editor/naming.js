// Asking for a warrior's name before it is submitted, so that a hill does not fill with "My warrior".

import { isDefaultName } from "../drafts/manager.js";
import { MAX_NAME_LENGTH } from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";
import { account, server } from "../lib/server.js";
import { input } from "../parts/forms.js";
import { useModal } from "../parts/modal.js";
import { useEffect, useState } from "../vendor/preact.js";
import { errorsIn } from "./source-pane.js";

/** @param {{onName: (name: string) => void, onClose: () => void}} props */
function NameDialog({ onName, onClose }) {
  const dialog = useModal();
  useEffect(() => dialog.current?.querySelector("input")?.select(), []);
  const attributes = { required: true, pattern: ".*\\S.*", maxlength: MAX_NAME_LENGTH, autocomplete: "off" };
  return html`<dialog ref=${dialog} class="card naming" aria-label="Name your warrior" onClose=${onClose}>
    <form class="form" onSubmit=${withFields(({ name }) => onName(name.trim()))}>
      <h2>Name your warrior</h2>
      ${input("Its name on the board", "name", { ...attributes, defaultValue: `${account.name.value}'s warrior` })}
      <p class="actions">
        <button class="primary">Name it and submit</button>
        <button type="button" onClick=${onClose}>Cancel</button>
      </p>
    </form>
  </dialog>`;
}

/** The source, with another name on the line that names it. @param {string} source @param {string} old @param {string} name */
function renamed(source, old, name) {
  const lines = source.split("\n");
  const at = lines.findIndex((line) => /name/i.test(line) && line.includes(old));
  return lines.map((line, index) => (index === at ? line.replace(old, () => name) : line)).join("\n");
}

/**
 * Gives a `submit` that first asks for a name, if the program has the starter's or none.
 * @param {{game: string, league: string}} terms
 * @param {import("./source-pane.js").Checked} checked
 * @param {import("../drafts/draft.js").Draft} draft
 * @param {() => void} send
 * @param {(() => void) | null} tryIt What to do instead if the source asks for a trial.
 */
export function useNaming(terms, checked, draft, send, tryIt) {
  const [asked, setAsked] = useState(/** @type {Wire.Checked | null} */ (null));

  async function submit() {
    const { source, name } = draft.text;
    const isChecked = checked.source === source && !checked.error;
    const known = isChecked ? checked : await server.call("check", { ...terms, source }).catch(() => null);
    // Without the server's word, a submission is not held up.
    if (!known) return send();
    if (known.asks_for_trial && tryIt) return tryIt();
    // A source without a name goes by its draft's.
    const unnamed = known.name ? known.has_starters_name : isDefaultName(name);
    if (unnamed && !errorsIn(known)) setAsked(known);
    else send();
  }

  /** @param {string} name */
  function named(name) {
    if (asked?.name) draft.edit({ source: renamed(draft.text.source, asked.name, name) });
    if (isDefaultName(draft.text.name)) draft.edit({ name });
    setAsked(null);
    send();
  }

  return { submit, dialog: asked && html`<${NameDialog} onName=${named} onClose=${() => setAsked(null)} />` };
}
