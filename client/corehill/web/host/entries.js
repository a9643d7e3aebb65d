// Finding an entry to moderate, among one player's or everyone's.

import { MAX_TITLE_LENGTH } from "../lib/constants.js";
import { html, withValue } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { targetTitle } from "../lib/titles.js";
import { badge, entryLink, loaded, Problem, playerLink, table, When } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { useState } from "../vendor/preact.js";
import { EntryButtons } from "./disqualifying.js";

const ROWS = 20;

/** @param {{playerId?: number}} props */
export function Entries({ playerId }) {
  const { error, run } = useAction();
  // `trail` has the last id of each page that was passed on the way to this one.
  const [{ containing, trail }, setPlace] = useState({ containing: "", trail: /** @type {number[]} */ ([]) });
  const asked = { containing, player_id: playerId, before: trail.at(-1), limit: ROWS + 1 };
  const found = useQuery("find_entries", asked, "players", "leagues", "tournaments");
  const search = withValue((text) => setPlace({ containing: text, trail: [] }));
  const turn = (/** @type {string} */ label, /** @type {number[]} */ to) =>
    html`<button onClick=${() => setPlace({ containing, trail: to })}>${label}</button>`;
  const list = (/** @type {Wire.FoundEntry[]} */ rows) => html`
    ${table(
      rows.slice(0, ROWS),
      [
        [
          "Entry",
          (
            one,
          ) => html`${entryLink({ entry: one.frozen ? null : one.id, name: one.name })} ${one.frozen && badge("frozen")}
            <small>${playerId === undefined && html`${playerLink(one.player)} · `}<bdi>${targetTitle(one)}</bdi></small>`,
        ],
        ["Sent", (one) => html`<${When} at=${one.submitted_at} />`, "number dim wide"],
        [
          "Moderate",
          (one) => html`<div class="actions"><${EntryButtons} entry=${one} run=${run} /></div>`,
          "end",
        ],
      ],
      containing ? "No entry has such a name." : "No entries.",
    )}
    <p class="actions">
      ${trail.length > 0 && turn("Newer", trail.slice(0, -1))}
      ${rows.length > ROWS && turn("Older", [...trail, rows[ROWS - 1].id])}
    </p>`;
  return html`<section class="moderated" aria-label="Entries">
    <p class="actions">${input("Find an entry", "containing", { type: "search", maxlength: MAX_TITLE_LENGTH, onInput: search })}</p>
    <${Problem} error=${error} />
    ${loaded(found, "the entries", list)}
  </section>`;
}
