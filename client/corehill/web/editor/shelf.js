// The bar above the code: choosing, naming and fetching drafts, and their earlier versions.

import { Draft, shelfOf } from "../lib/drafts.js";
import { download } from "../lib/files.js";
import { html, withValue } from "../lib/html.js";
import { useAction, useLive, useQuery } from "../lib/query.js";
import { Refusal, server } from "../lib/server.js";
import { adopt, guestShelf } from "../lib/shelves.js";
import { ago, counted } from "../lib/words.js";
import { loaded, Problem } from "../parts/basics.js";
import { Listing } from "../parts/syntax.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";
import { copyOf, draftsFor, draftWith } from "./draft.js";

const LONGEST_NAME = 48;
const BOARD_PAGE = 200;

/** @typedef {import("../lib/drafts.js").Place} Place */

/** A player's highest line on the board, or on a hill that they have left, their latest entry. @param {Place} place @param {string} player */
async function bestEntry({ league, task }, player) {
  for (let offset = 0, full = true; full; offset += BOARD_PAGE) {
    const board = await server.call("get_leaderboard", { league, task, offset, limit: BOARD_PAGE });
    const own = board.find((line) => line.player === player)?.entry;
    if (own) return own;
    full = board.length === BOARD_PAGE;
  }
  const latest = (await server.call("list_entries", { league, player, limit: BOARD_PAGE })).find(
    (one) => one.task === task,
  );
  if (!latest) throw new Refusal({ code: "not_found", message: "You have submitted nothing here yet." });
  return latest.id;
}

/** @param {{draft: Draft, game: Wire.GameInfo, onClose: () => void}} props */
function Versions({ draft, game, onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useEffect(() => dialog.current?.showModal(), []);
  const [picked, pick] = useState(/** @type {number | undefined} */ (undefined));
  const { key, revision } = draft.text;
  const found = useLive(`versions ${key} ${revision}`, () => shelfOf().read(key), []);
  const chosen = picked ?? found.data?.versions[0]?.revision;
  const source = useLive(chosen ? `version ${key} ${chosen}` : null, () => shelfOf().read(key, chosen), [])
    .data?.source;
  async function restore() {
    await draft.keep();
    draft.edit({ source });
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
      <button onClick=${onClose}>Close</button>
      ${source !== undefined && html`<span class="dim">The present text is kept too.</span>`}
    </p>
  </dialog>`;
}

/** @param {{draft: Draft, place: Place, game: Wire.GameInfo, onOpen: (draft: Draft, replace?: boolean) => void, opening: ReturnType<typeof import("../parts/opening.js").useOpening>}} props */
export function Shelf({ draft, place, game, onOpen, opening }) {
  const { key, name, revision, source } = draft.text;
  const { player } = draft;
  const [moves, setMoves] = useState(0);
  const listed =
    useLive(`drafts ${key} ${name} ${revision > 0} ${moves}`, () => draftsFor(place), []).data ?? [];
  const strays = useLive(player && `strays ${moves}`, guestShelf.list, []).data ?? [];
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
    "New draft": () => open(() => draftWith(place, "New draft", game.starter)),
    Duplicate: () => open(() => draftWith(place, `${name.slice(0, 40)} (copy)`, source)),
    Rename() {
      const chosen = prompt("A name for this draft:", name)?.trim();
      if (chosen) draft.edit({ name: chosen.slice(0, LONGEST_NAME) });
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
        const [next] = await draftsFor(place);
        onOpen(next ? await Draft.open(next.key) : Draft.begin(place, "First draft", game.starter), true);
      }),
  };
  if (strays.length) {
    actions[`Take in this browser's ${counted(strays.length, "guest draft")}`] = () =>
      run(async () => {
        for (const stray of strays) await adopt(stray.key);
        setMoves(moves + 1);
      });
  }

  /** @param {{currentTarget: HTMLSelectElement}} event */
  function chose({ currentTarget: menu }) {
    const [chosen, example] = [menu.value, examples.find((one) => one.file === menu.value)];
    menu.value = "";
    if (example) open(() => draftWith(place, example.name, example.source));
    else actions[chosen]();
  }

  const openFile = () =>
    run(async () => {
      const file = picker.current?.files?.[0];
      if (picker.current) picker.current.value = "";
      if (file) await opening.open(file);
    });

  const where = player ? "in your account" : "in this browser";
  return html`
    <div class="toolbar shelf">
      <select class="drafts" aria-label="Draft" value=${key} onChange=${withValue((chosen) => open(() => Draft.open(chosen)))}>
        ${[{ key, name }, ...listed.filter((one) => one.key !== key)].map((one) => html`<option key=${one.key} value=${one.key}>${one.name}</option>`)}
      </select>
      <span class="saved dim" role="status" title="Kept ${where}">${!draft.saved ? "Unsaved" : revision ? "Saved" : ""}</span>
      <select class="menu" aria-label="Draft actions" onChange=${chose}>
        <option value="">File</option>
        ${Object.keys(actions).map((label) => html`<option key=${label}>${label}</option>`)}
        ${examples.length > 0 && html`<optgroup label="Examples">${examples.map((one) => html`<option value=${one.file} title=${one.strategy}>${one.file}</option>`)}</optgroup>`}
      </select>
      <button onClick=${() => draft.keep().then(() => setBrowsing(true))}>Versions</button>
      ${player && html`<button title="Open your best entry here as a draft" onClick=${() => open(async () => copyOf(place, await bestEntry(place, player)))}>My best</button>`}
      <input type="file" hidden ref=${picker} onChange=${openFile} />
    </div>
    ${browsing && html`<${Versions} draft=${draft} game=${game} onClose=${() => setBrowsing(false)} />`}
    ${opening.notice}
    ${draft.notice && html`<p class="problem notice" role="status"><bdi>${draft.notice}</bdi></p>`}
    <${Problem} error=${error ?? draft.trouble} />`;
}
