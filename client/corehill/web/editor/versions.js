// The dialog that lists a draft's earlier versions, and restores one or compares with it.

import { html } from "../lib/html.js";
import { useLive } from "../lib/query.js";
import { ago, counted, moment } from "../lib/words.js";
import { loaded } from "../parts/basics.js";
import { useModal } from "../parts/modal.js";
import { Listing } from "../parts/syntax.js";
import { useState } from "../vendor/preact.js";

/** @param {{draft: import("../drafts/draft.js").Draft, game: Wire.GameInfo, onCompare?: import("./comparison.js").CompareWith, onClose: () => void}} props */
export function Versions({ draft, game, onCompare, onClose }) {
  const dialog = useModal();
  const [picked, pick] = useState(/** @type {number | undefined} */ (undefined));
  const { key, revision } = draft.text;
  const found = useLive(`versions ${key} ${revision}`, () => draft.store.read(key), []);
  const chosen = picked ?? found.data?.versions[0]?.revision;
  const source = useLive(chosen ? `version ${key} ${chosen}` : null, () => draft.store.read(key, chosen), [])
    .data?.source;
  async function restore() {
    await draft.keep();
    draft.edit({ source });
    onClose();
  }
  function compare() {
    const savedAt = found.data?.versions.find((one) => one.revision === chosen)?.saved_at ?? 0;
    onCompare?.(source ?? "", `the version of ${moment(savedAt)}`);
    onClose();
  }
  const list = (/** @type {Wire.Draft} */ { versions }) =>
    versions.length
      ? html`<div class="versions">
          <ol>${versions.map((one) => html`<li><button aria-pressed=${one.revision === chosen} onClick=${() => pick(one.revision)}>${ago(one.saved_at)}, ${counted(one.lines, "line")}</button></li>`)}</ol>
          <${Listing} source=${source ?? ""} language=${game.language} />
        </div>`
      : html`<p class="dim">None yet. One is kept at each trial, and every five minutes while you write.</p>`;
  return html`<dialog ref=${dialog} class="card" aria-label="Earlier versions" onClose=${onClose}>
    <h2>Earlier versions of <bdi>${draft.text.name}</bdi></h2>
    ${loaded(found, "the versions", list)}
    <p class="actions">
      ${source !== undefined && html`<button class="primary" onClick=${restore}>Restore this one</button>`}
      ${source !== undefined && onCompare && html`<button onClick=${compare}>Compare with this one</button>`}
      <button onClick=${onClose}>Close</button>
      ${source !== undefined && html`<span class="dim">The present text is kept too.</span>`}
    </p>
  </dialog>`;
}
