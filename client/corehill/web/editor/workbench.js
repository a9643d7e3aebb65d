// The editor, once it is known what to write for.

import { html } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { amended } from "../lib/router.js";
import { Loading, Problem } from "../parts/basics.js";
import { useOpening } from "../parts/opening.js";
import { useMemo } from "../vendor/preact.js";
import { Bench } from "./bench.js";
import { draftWith, useDraft } from "./draft.js";
import { Shelf } from "./shelf.js";

/** @param {import("./bench.js").Setting & {draft: import("../lib/drafts.js").Draft, place: import("../lib/drafts.js").Place, onOpen: (draft: import("../lib/drafts.js").Draft) => void}} props */
function Opened({ place, onOpen, ...setting }) {
  const { draft, game } = setting;
  useObserved(draft.changes);
  const identity = useMemo(() => draft.text.key, [draft]);
  // It outlives the bench, which each draft has afresh: a file that is opened becomes a new draft.
  const opening = useOpening(async (source, file, again) =>
    again ? draft.edit({ source }) : onOpen(await draftWith(place, file.name, source)),
  );
  return html`<${Bench} key=${identity} ...${setting} shelf=${html`<${Shelf} draft=${draft} place=${place} game=${game} onOpen=${onOpen} opening=${opening} />`} />`;
}

/** @param {import("./bench.js").Setting} setting */
export function Workbench(setting) {
  const place = { league: setting.league.name, task: setting.course?.task.name ?? null, kin: setting.kin };
  const { draft, error, show } = useDraft(place, setting.game);
  const fallBack = html`<p><a href=${amended({ from: null, page: null, program: null })}>Go to your own draft</a></p>`;
  if (error) return html`<${Problem} error=${error} />${fallBack}`;
  return draft
    ? html`<${Opened} ...${setting} draft=${draft} place=${place} onOpen=${show} />`
    : html`<${Loading} what="your draft" />`;
}
