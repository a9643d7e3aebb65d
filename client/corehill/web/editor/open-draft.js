// Which draft is open. Whatever comes from elsewhere becomes a draft of its own, so nothing is ever replaced.

import { drafts } from "../drafts/index.js";
import { inScope } from "../drafts/manager.js";
import { attemptHistory, attemptKey } from "../lib/attempts.js";
import { fencesIn } from "../lib/manual.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { asRefusal, Refusal, server } from "../lib/server.js";
import { useEffect, useState } from "../vendor/preact.js";

/** @typedef {import("../drafts/draft.js").Draft} Draft */
/** @typedef {import("../drafts/manager.js").Scope} Scope */

/** @param {Scope} scope @param {number} entry */
export async function copyOf(scope, entry) {
  const { info, source } = await server.call("get_entry", { entry });
  if (source === null) throw new Refusal({ code: "forbidden", message: "That source is not public." });
  return drafts.openWith(scope, info.name, source);
}

/** What the address asks for, or else the latest draft, or else the starter. @param {Scope} scope @param {Wire.GameInfo} game */
async function draftAsked(scope, game) {
  await drafts.ready;
  const [from, page, key] = [numberParam("from"), param("page"), param("draft")];
  if (from !== undefined) return copyOf(scope, from);
  if (param("program")) {
    const { title, blocks } = await server.call("get_manual", { page });
    const source = fencesIn(blocks)[numberParam("program") ?? 0]?.[2] ?? game.starter;
    const name = /^\W+name\W+(.+)|^# (\S+\.\w+)$/im.exec(source)?.slice(1).find(Boolean);
    return drafts.openWith(scope, name ?? title, source);
  }
  const asked = key && (await drafts.open(key).catch(unlessMissing));
  if (asked && inScope(scope, asked.text)) return asked;
  const latest = await drafts.openLatest(scope, game.starter);
  const passed = param("carry");
  // A program that has just passed a mission goes on to a hill, and to the next mission unless that is begun.
  if (!asked || !passed || (scope.task !== null && latest.text.source !== game.starter)) return latest;
  const tried = attemptHistory.get(attemptKey(asked.text.league, asked.text.key));
  return drafts.openWith(scope, `Draft from ${passed}`, tried?.source || asked.text.source);
}

/** @param {Refusal} error */
function unlessMissing(error) {
  if (!["not_found", "bad_request"].includes(error.code)) throw error;
}

/** @param {Scope} scope @param {Wire.GameInfo} game */
export function useOpenDraft(scope, game) {
  const [state, setState] = useState(/** @type {{draft?: Draft, error?: Refusal}} */ ({}));
  const { draft } = state;
  const { up, session } = server.link.value;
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
    draftAsked(scope, game).then(
      (found) => over || show(found, true),
      (caught) => over || caught.code === "lost" || setState({ draft, error: asRefusal(caught) }),
    );
    return () => {
      over = true;
    };
  }, [wanted, up, session]);

  // After a conflict the draft has a new key, and the address follows it.
  useEffect(() => {
    let shownKey = draft?.text.key;
    return draft?.subscribe(({ key }) => {
      if (key !== shownKey) show(draft, true);
      shownKey = key;
    });
  }, [draft]);

  useEffect(() => {
    const refresh = () => void draft?.refresh();
    addEventListener("focus", refresh);
    document.addEventListener("visibilitychange", refresh);
    return () => {
      removeEventListener("focus", refresh);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, [draft]);

  return { ...state, show };
}
