// The text being written: kept in the browser for each league and hole, and replaced without ever being lost.

import { download } from "../lib/files.js";
import { html } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, go, numberParam } from "../lib/router.js";
import { Refusal, server } from "../lib/server.js";
import { recall, remember } from "../lib/storage.js";
import { Problem } from "../parts/basics.js";
import { useOpening } from "../parts/opening.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";
import { replaceAll } from "./code.js";

/** The example that is meant for a first challenge, since it is on no hill. */
const CHALLENGER = "challenger.";

/** @param {string} name */
export function useDraft(name) {
  const view = useRef(/** @type {import("./code.js").View | null} */ (null));
  const [state, setState] = useState(() => ({ source: recall(`draft.${name}`) ?? "", saved: true }));
  return {
    ...state,
    view,
    name,
    untouched: recall(`draft.${name}`) === null,
    earlier: recall(`earlier.${name}`),
    /** @param {string} source */
    edited: (source) => setState({ source, saved: remember(`draft.${name}`, source) }),
    /** @param {string} text */
    replace(text) {
      const current = view.current?.state.doc.toString() ?? "";
      if (current.trim() && current !== text) remember(`earlier.${name}`, current);
      if (view.current) replaceAll(view.current, text);
    },
  };
}

/** @param {{draft: ReturnType<typeof useDraft>, game: Wire.GameInfo, league: Wire.LeagueInfo}} props */
export function Sources({ draft, game, league }) {
  const served = useQuery("list_examples", { game: game.name }).data;
  const starter = { file: "first steps", strategy: "", source: game.starter };
  const examples = [starter, ...(served ?? [])];
  const picker = useRef(/** @type {HTMLInputElement | null} */ (null));
  const { error, run } = useAction();
  const opening = useOpening((text) => draft.replace(text));
  const from = numberParam("from");

  useEffect(() => {
    if (!served || !draft.untouched || from !== undefined) return;
    const roomy = league.hill !== null && !league.hill.max_size;
    draft.replace((served.find((one) => roomy && one.file.includes(CHALLENGER)) ?? starter).source);
  }, [served]);

  useEffect(() => {
    if (from === undefined) return;
    run(async () => {
      const { source } = await server.call("get_entry", { entry: from });
      if (source === null) throw new Refusal({ code: "forbidden", message: "That source is not public." });
      draft.replace(source);
      go(amended({ from: null }), { replace: true });
    });
  }, [from]);

  /** @param {Event} event */
  function pick(event) {
    const select = /** @type {HTMLSelectElement} */ (event.currentTarget);
    draft.replace(examples.find((one) => one.file === select.value)?.source ?? draft.source);
    select.value = "";
  }

  const open = () =>
    run(async () => {
      const file = picker.current?.files?.[0];
      if (picker.current) picker.current.value = "";
      if (file) await opening.open(file);
    });

  return html`
    <div class="toolbar">
      <select aria-label="Start from an example" onChange=${pick}>
          <option value="">Examples…</option>
          ${examples.map((one) => html`<option value=${one.file} title=${one.strategy}>${one.file}</option>`)}
        </select>
      <button onClick=${() => picker.current?.click()}>Open</button>
      <input type="file" hidden ref=${picker} onChange=${open} />
      <button onClick=${() => download(`${draft.name.split("/").at(-1)}${game.extensions[0] ?? ".txt"}`, draft.source)}>Download</button>
      ${draft.earlier !== null && html`<button onClick=${() => draft.replace(draft.earlier ?? "")} title="Swap with the text that was last replaced">Earlier draft</button>`}
    </div>
    ${opening.notice}
    <${Problem} error=${error ?? (draft.saved ? null : { message: "This browser will not keep the draft. Download it before you leave." })} />`;
}
