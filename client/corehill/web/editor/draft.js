// Which draft is open. Whatever comes from elsewhere becomes a draft of its own, so nothing is ever replaced.

import { Draft, shelfOf, shelved } from "../lib/drafts.js";
import { fencesIn } from "../lib/manual.js";
import { useObserved, visible } from "../lib/observable.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { asRefusal, Refusal, server } from "../lib/server.js";
import { useEffect, useState } from "../vendor/preact.js";

/** @typedef {import("../lib/drafts.js").Place} Place */

/** @param {Place} place @param {{league: string, task: string | null}} draft */
const belongs = ({ kin, task }, draft) => kin.includes(draft.league) && draft.task === task;

/** @param {Place} place */
export const draftsFor = async (place) => (await shelfOf().list()).filter((one) => belongs(place, one));

/** A draft with this text: the one that has it under this name already, or else a new one. @param {Place} place @param {string} wish @param {string} source */
export async function draftWith(place, wish, source) {
  const name = wish.slice(0, 44).trim();
  const drafts = await draftsFor(place);
  for (const { key } of drafts.filter((one) => one.name.startsWith(name))) {
    const draft = await Draft.open(key);
    if (draft.text.source === source) return draft;
  }
  let free = name;
  for (let count = 2; drafts.some((one) => one.name === free); count++) free = `${name} ${count}`;
  const draft = Draft.begin(place, free, source);
  await draft.keep();
  return draft;
}

/** @param {Place} place @param {number} entry */
export async function copyOf(place, entry) {
  const { info, source } = await server.call("get_entry", { entry });
  if (source === null) throw new Refusal({ code: "forbidden", message: "That source is not public." });
  return draftWith(place, info.name, source);
}

/** What the address asks for, or else the latest draft, or else the starter. @param {Place} place @param {Wire.GameInfo} game */
async function draftAsked(place, game) {
  await shelved;
  const [from, page, key] = [numberParam("from"), param("page"), param("draft")];
  if (from !== undefined) return copyOf(place, from);
  if (param("program")) {
    const { title, blocks } = await server.call("get_manual", { page });
    const source = fencesIn(blocks)[numberParam("program") ?? 0]?.[2] ?? game.starter;
    return draftWith(
      place,
      /^\W+name\W+(.+)|^# (\S+\.\w+)$/im.exec(source)?.slice(1).find(Boolean) ?? title,
      source,
    );
  }
  const asked = key && (await Draft.open(key).catch(() => null));
  if (asked && belongs(place, asked.text)) return asked;
  const [latest] = await draftsFor(place);
  if (latest) return Draft.open(latest.key);
  // One that comes from the mission before is a better start than the starter.
  return Draft.begin(place, "First draft", asked && param("carry") ? asked.text.source : game.starter);
}

/** @param {Place} place @param {Wire.GameInfo} game */
export function useDraft(place, game) {
  const [state, setState] = useState(/** @type {{draft?: Draft, error?: Refusal}} */ ({}));
  const { draft } = state;
  const { up } = useObserved(server.link);
  const wanted = ["from", "page", "program", "draft"].map(param).join(" ").trim();

  /** @param {Draft} opened @param {boolean} replace */
  function show(opened, replace = false) {
    setState({ draft: opened });
    go(amended({ draft: opened.text.key, from: null, page: null, program: null, carry: null }), { replace });
  }

  useEffect(() => {
    if (draft && wanted === draft.text.key) return setState({ draft });
    if (!up) return;
    let over = false;
    draftAsked(place, game).then(
      (found) => over || show(found, true),
      (caught) => over || setState({ draft, error: asRefusal(caught) }),
    );
    return () => {
      over = true;
    };
  }, [wanted, up]);

  // A draft that had to part from its namesake in another tab has a new key.
  useEffect(() => {
    let key = draft?.text.key;
    return draft?.changes.listen(() => {
      if (key !== draft.text.key) show(draft, true);
      key = draft.text.key;
    });
  }, [draft]);

  useEffect(() => {
    const refresh = () => void draft?.refresh();
    addEventListener("focus", refresh);
    const stop = visible.listen(refresh);
    return () => {
      removeEventListener("focus", refresh);
      stop();
    };
  }, [draft]);

  return { ...state, show };
}
