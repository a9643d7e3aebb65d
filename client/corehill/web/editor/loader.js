// The way into the editor: it opens the right draft, and gives each draft an editor of its own.

import { drafts } from "../drafts/index.js";
import { html } from "../lib/html.js";
import { amended } from "../lib/router.js";
import { Loading, Problem } from "../parts/basics.js";
import { useOpening } from "../parts/opening.js";
import { useMemo } from "../vendor/preact.js";
import { DraftBar } from "./draft-bar.js";
import { Editor } from "./editor.js";
import { useOpenDraft } from "./open-draft.js";

/** @typedef {import("../drafts/draft.js").Draft} Draft */
/** @typedef {import("./editor.js").Target} Target */

/** @param {Target & {draft: Draft, scope: import("../drafts/manager.js").Scope, onOpen: (draft: Draft) => void}} props */
function Opened({ scope, onOpen, ...props }) {
  const { draft, game } = props;
  // A conflict changes the draft's key, but must not restart the editor.
  const firstKey = useMemo(() => draft.text.key, [draft]);
  // This outlives the editor, because a file that is opened becomes a new draft.
  const opening = useOpening(async (source, file, again) =>
    again ? draft.edit({ source }) : onOpen(await drafts.openWith(scope, file.name, source)),
  );
  /** @param {import("./comparison.js").CompareWith} [onCompare] */
  const draftBar = (onCompare) =>
    html`<${DraftBar} draft=${draft} scope=${scope} game=${game} onOpen=${onOpen} opening=${opening} onCompare=${onCompare} />`;
  return html`<${Editor} key=${firstKey} ...${props} draftBar=${draftBar} />`;
}

/** @param {Target} target */
export function EditorLoader(target) {
  const scope = { league: target.league.name, task: target.course?.task.name ?? null, kin: target.kin };
  const { draft, error, show } = useOpenDraft(scope, target.game);
  const fallBack = html`<p><a href=${amended({ from: null, page: null, program: null })}>Go to your own draft</a></p>`;
  if (error) return html`<${Problem} error=${error} />${fallBack}`;
  return draft
    ? html`<${Opened} ...${target} draft=${draft} scope=${scope} onOpen=${show} />`
    : html`<${Loading} what="your draft" />`;
}
