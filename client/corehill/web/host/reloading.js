// Having the server take in its changed files, after a look at what would follow.

import { html } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { badge, marked, Problem, Section } from "../parts/basics.js";
import { useState } from "../vendor/preact.js";

/** @typedef {{effects: Wire.Effect[], done: boolean}} Outcome */

/** @param {Outcome} outcome */
const changes = ({ effects }) => effects.some((one) => one.kind !== "warning");

/** @param {Outcome} outcome */
function heading(outcome) {
  if (!changes(outcome)) return "The files hold nothing new.";
  return outcome.done ? "The server has reloaded:" : "Nothing has changed yet. At a reload:";
}

export function Reloading() {
  const { busy, error, run } = useAction();
  const [outcome, setOutcome] = useState(/** @type {Outcome | null} */ (null));
  /** @param {boolean} done */
  const reload = (done) =>
    run(async () => {
      setOutcome(null);
      setOutcome({ effects: await server.call("reload", { dry_run: !done }), done });
    });
  const isOffered = outcome && !outcome.done;
  return html`<${Section} title="League files">
    <p class="dim">Take in new or changed leagues, holes and site pages. Nobody is disconnected.</p>
    ${
      outcome &&
      html`<div class="notice effects" role="status">
        <p>${heading(outcome)}</p>
        <ul>${outcome.effects.map((one) => html`<li>${one.kind === "warning" && badge("warning")} ${marked(one.text)}</li>`)}</ul>
      </div>`
    }
    <${Problem} error=${error} />
    <p class="actions">
      <button disabled=${busy} onClick=${() => reload(false)}>Check the files</button>
      ${isOffered && html`<button class="primary" disabled=${busy} onClick=${() => reload(true)}>Reload</button>`}
    </p>
  <//>`;
}

/** It shows on every tab of the host's page, and only while there are any. */
export function WrongSolutions() {
  const wrong = useQuery("list_wrong_solutions", {}, "leagues").data ?? [];
  if (!wrong.length) return null;
  return html`<div class="problem effects" role="alert">
    <p>${counted(wrong.length, "house solution fails", "house solutions fail")}. Correct the solution or the task, then reload.</p>
    <ul>${wrong.map((one) => html`<li>${marked(one.text)}</li>`)}</ul>
  </div>`;
}
