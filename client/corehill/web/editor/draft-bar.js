// The bar above the code: choosing, naming and fetching drafts.

import { copyName } from "../drafts/draft.js";
import { drafts } from "../drafts/index.js";
import { MAX_NAME_LENGTH, MAX_PAGE } from "../lib/constants.js";
import { download } from "../lib/files.js";
import { html, withValue } from "../lib/html.js";
import { useAction, useLive, useQuery } from "../lib/query.js";
import { account, Refusal, server } from "../lib/server.js";
import { Problem } from "../parts/basics.js";
import { useRef, useState } from "../vendor/preact.js";
import { copyOf } from "./open-draft.js";
import { Versions } from "./versions.js";

/** @typedef {import("../drafts/draft.js").Draft} Draft */
/** @typedef {import("../drafts/manager.js").Scope} Scope */

/** A player's highest line on the board, or on a hill that they have left, their latest entry. @param {Scope} scope @param {string} player */
async function bestEntry({ league, task }, player) {
  const [best] = await server.call("get_leaderboard", { league, task, player, limit: 1 });
  if (best?.entry) return best.entry;
  const latest = (await server.call("list_entries", { league, player, limit: MAX_PAGE })).find(
    (one) => one.task === task,
  );
  if (!latest) throw new Refusal({ code: "not_found", message: "You have submitted nothing here yet." });
  return latest.id;
}

/** @param {{draft: Draft, scope: Scope, game: Wire.GameInfo, onOpen: (draft: Draft, replace?: boolean) => void, opening: ReturnType<typeof import("../parts/opening.js").useOpening>, onCompare?: import("./comparison.js").CompareWith}} props */
export function DraftBar({ draft, scope, game, onOpen, opening, onCompare }) {
  const { key, name, revision, source } = draft.text;
  const player = account.name.value;
  const listed = useLive(`drafts ${key} ${name} ${revision > 0}`, () => drafts.list(scope), []).data ?? [];
  const examples = useQuery("list_examples", { game: game.name }).data ?? [];
  const [browsing, setBrowsing] = useState(false);
  const picker = useRef(/** @type {HTMLInputElement | null} */ (null));
  const { error, run } = useAction();
  const open = (/** @type {() => Promise<Draft>} */ find) =>
    run(async () => {
      opening.dismiss();
      onOpen(await find());
    });

  /** @type {Record<string, () => unknown>} */
  const actions = {
    "New draft": () => open(() => drafts.openWith(scope, "New draft", game.starter)),
    Duplicate: () => open(() => drafts.openWith(scope, copyName(name), source)),
    Rename() {
      const chosen = prompt("A name for this draft:", name)?.trim();
      if (chosen) draft.edit({ name: chosen.slice(0, MAX_NAME_LENGTH) });
    },
    "Open a file": () => picker.current?.click(),
    Download: () =>
      download(
        `${name.replace(/\.\w+$/, "").replace(/[^\p{L}\p{N}-]+/gu, "_")}${game.extensions[0]}`,
        source,
      ),
    Delete: () =>
      confirm(`Delete the draft “${name}” and its earlier versions?`) &&
      run(async () => {
        await draft.remove();
        await drafts.catchUp();
        onOpen(await drafts.openLatest(scope, game.starter), true);
      }),
  };

  /** @param {{currentTarget: HTMLSelectElement}} event */
  function chose({ currentTarget: menu }) {
    const [chosen, example] = [menu.value, examples.find((one) => one.file === menu.value)];
    menu.value = "";
    if (example) open(() => drafts.openWith(scope, example.name, example.source));
    else actions[chosen]();
  }

  const openFile = () =>
    run(async () => {
      const file = picker.current?.files?.[0];
      if (picker.current) picker.current.value = "";
      if (file) await opening.open(file);
    });

  const stranded = player && drafts.moveError.value;
  const where = player ? "in your account" : "in this browser";
  return html`
    <div class="toolbar draft-bar">
      <select class="drafts" aria-label="Draft" value=${key} onChange=${withValue((chosen) => open(() => drafts.open(chosen)))}>
        ${[{ key, name }, ...listed.filter((one) => one.key !== key)].map((one) => html`<option key=${one.key} value=${one.key}>${one.name}</option>`)}
      </select>
      <span class="saved dim" role="status" title="Kept ${where}">${!draft.saved.value ? "Unsaved" : revision ? "Saved" : ""}</span>
      <select class="menu" aria-label="Draft actions" onChange=${chose}>
        <option value="">File</option>
        ${Object.keys(actions).map((label) => html`<option key=${label}>${label}</option>`)}
        ${examples.length > 0 && html`<optgroup label="Examples">${examples.map((one) => html`<option value=${one.file} title=${one.strategy}>${one.file}</option>`)}</optgroup>`}
      </select>
      <button onClick=${() => draft.keep().then(() => setBrowsing(true))}>Versions</button>
      ${player && html`<button title="Open your best entry here as a draft" onClick=${() => open(async () => copyOf(scope, await bestEntry(scope, player)))}>My best</button>`}
      <input type="file" hidden ref=${picker} onChange=${openFile} />
    </div>
    ${browsing && html`<${Versions} draft=${draft} game=${game} onCompare=${onCompare} onClose=${() => setBrowsing(false)} />`}
    ${opening.notice}
    ${draft.notice.value && html`<p class="problem notice" role="status"><bdi>${draft.notice.value}</bdi></p>`}
    ${stranded && html`<p class="problem" role="status">Drafts from before you logged in are still in this browser. ${stranded.message}</p>`}
    <${Problem} error=${error ?? draft.error.value} />`;
}
