// Writing, trying and editing a hole for a contest. What is typed is kept in this tab until it is saved.

import { UNSENT } from "../lib/account.js";
import { MAX_HOLE_STEPS, MAX_STATEMENT_LENGTH, MAX_TITLE_LENGTH } from "../lib/constants.js";
import { html, withFields, withValue } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { go, param, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { tab } from "../lib/storage.js";
import { contestTitle } from "../lib/titles.js";
import { Loading, loadedPage, Page, Problem } from "../parts/basics.js";
import { input, select, textarea } from "../parts/forms.js";
import { Judged } from "../parts/report.js";
import { useState } from "../vendor/preact.js";
import { ForHosts } from "./guard.js";
import { EXAMPLE, fieldsOf, INPUT, isFilled, rowsIn, settingsIn } from "./hole-fields.js";

const OLD_KEY = "hole";
const BLANK = { step_limit: "1000" };

/** @typedef {import("./hole-fields.js").Fields} Fields */

/** @param {{contest: string, editing?: string, saved: Fields}} props */
function Form({ contest, editing, saved }) {
  const keptAs = `${UNSENT}hole.${account.id.value}.${editing ?? ""}`;
  // Version 0.2.0 kept it without an owner.
  if (!editing && tab.read(OLD_KEY) && tab.write(keptAs, tab.read(OLD_KEY))) tab.write(OLD_KEY, null);
  const games = useQuery("list_games", {}).data?.filter((one) => one.modes.includes("golf"));
  const [fields, setFields] = useState(/** @type {Fields} */ (tab.read(keptAs) ?? saved));
  const [verdict, setVerdict] = useState(/** @type {Wire.Verdict | null} */ (null));
  const { busy, error, run } = useAction();
  if (!games) return html`<${Loading} what="the machines" />`;
  const game = games.find((one) => one.name === fields.game) ?? games[0];

  /** @param {string} name @param {Record<string, unknown>} [attributes] */
  const kept = (name, attributes) => ({
    ...attributes,
    value: fields[name] ?? "",
    onInput: withValue((value) => {
      tab.write(keptAs, { ...fields, [name]: value });
      setFields({ ...fields, [name]: value });
      setVerdict(null);
    }),
  });
  /**
   * Always one blank row more. A blank row is not sent, so a cell's path counts only the filled ones before it.
   * @param {string} list
   * @param {string[]} columns
   * @param {(cell: (label: string, column: string, attributes: object, key?: string) => unknown, number: number) => unknown} draw
   */
  function rows(list, columns, draw) {
    const filled = rowsIn(fields, columns).map(isFilled);
    return filled.slice(0, filled.lastIndexOf(true) + 2).map((isSent, row) => {
      const path = `${list}[${filled.slice(0, row).filter(Boolean).length}]`;
      /** @type {Parameters<typeof draw>[0]} */
      const cell = (label, column, attributes, key = column) =>
        input(
          label,
          `${column} ${row}`,
          kept(`${column} ${row}`, { ...attributes, "data-field": isSent ? `${path}.${key}` : null }),
        );
      return html`<div class="form inline row">${draw(cell, row + 1)}</div>`;
    });
  }
  const count = { type: "number", min: 0 };
  const code = { class: "code-field", spellcheck: false, autocapitalize: "none", autocomplete: "off" };
  /** @param {boolean} keep */
  const judge = (keep) =>
    run(async () => {
      setVerdict(null);
      const { title = "", statement = "", solution = "", more } = fields;
      const hole = { game: game.name, title, statement, solution, more, settings: settingsIn(fields) };
      const found = await server.call("write_hole", { contest, ...hole, editing, overwrite: false, keep });
      if (!(found.passed && keep)) return setVerdict(found);
      tab.write(keptAs, null);
      go(url(["contests", contest]));
    });
  const discard = () => {
    if (!confirm("Discard what you have typed?")) return;
    tab.write(keptAs, null);
    setFields(saved);
    setVerdict(null);
  };
  const note = verdict?.passed
    ? "This was only a try, and nothing was saved."
    : `The hole was not ${editing ? "changed" : "added"}. Fix the solution, or the answer.`;
  const below = html`It is saved once your own solution passes it. <a href="/learn/holes#writing-a-hole" target="_blank">The manual</a> has the details.`;
  const above = html`<a href=${url(["contests", contest])}><bdi>${contestTitle(contest)}</bdi></a>`;
  return html`<${Page} title=${editing ? "Edit a hole" : "Write a hole"} above=${above} below=${below}>
    <form class="form plan" onSubmit=${withFields(() => judge(true))}>
      <div class="card form inline">
        ${input("Title", "title", kept("title", { required: true, maxlength: MAX_TITLE_LENGTH }))}
        ${select(
          "Machine",
          "game",
          games.map((one) => [one.name, one.title]),
          game.name,
          { ...kept("game"), value: game.name },
        )}
        ${textarea("Statement", "statement", kept("statement", { required: true, maxlength: MAX_STATEMENT_LENGTH, rows: 3 }))}
      </div>
      <fieldset class="card form" name="inputs">
        <legend>Inputs</legend>
        <p class="dim">Each is one value or, with a length, a sequence. Leave the range empty for all that the machine has.</p>
        ${rows("inputs", INPUT, (cell, number) => [
          cell(`Input ${number}'s name`, "name", { ...code, placeholder: "small letters" }),
          cell("Lowest", "min", count),
          cell("Highest", "max", count),
          cell("Shortest", "shortest", count, "length[0]"),
          cell("Longest", "longest", count, "length[1]"),
        ])}
      </fieldset>
      <fieldset class="card form">
        <legend>The right answer</legend>
        <div class="form inline">
          ${input("Answer, as an expression", "answer", kept("answer", { ...code, required: true, placeholder: "(a + b) // 2, or text[::-1]" }))}
          ${input("Steps for each case", "step_limit", kept("step_limit", { type: "number", min: 1, max: MAX_HOLE_STEPS, required: true }))}
        </div>
        ${rows("examples", EXAMPLE, (cell, number) => [
          cell(`Example ${number}'s input`, "input", code),
          cell(`Example ${number}'s output`, "output", code),
        ])}
        <details open=${Boolean(fields.more)}><summary>More settings</summary>
          ${textarea("Settings in TOML, as in a hole's file", "more", kept("more", { ...code, placeholder: 'edge_cases = ["0 255"]' }))}
        </details>
      </fieldset>
      <div class="card form">
        ${textarea("Your solution, which sets the par", "solution", kept("solution", { ...code, required: true, rows: 10, placeholder: game.starters.golf ?? game.starter }))}
      </div>
      <${Problem} error=${error} />
      ${verdict && html`<${Judged} verdict=${verdict}><p>${note}</p><//>`}
      <p class="actions">
        <button class="primary" disabled=${busy}>${busy ? "Judging…" : editing ? "Check and save it" : "Check and add it"}</button>
        <button type="button" disabled=${busy} onClick=${() => judge(false)}>Try the solution</button>
        ${tab.read(keptAs) && html`<button type="button" onClick=${discard}>${editing ? "Discard the changes" : "Start again"}</button>`}
      </p>
    </form>
  <//>`;
}

/** @param {{contest: string, hole: string}} props */
function Edit({ contest, hole }) {
  const query = useQuery("get_written_hole", { contest, hole });
  // Starting again from a newer answer loses nothing, since what was typed is in the tab's storage.
  return loadedPage(
    query,
    "this hole",
    (saved) =>
      html`<${Form} key=${JSON.stringify(saved)} contest=${contest} editing=${hole} saved=${fieldsOf(saved)} />`,
  );
}

/** @param {{name: string}} props */
export function HolePage({ name }) {
  const hole = param("hole");
  return html`<${ForHosts}>
    ${hole ? html`<${Edit} key=${hole} contest=${name} hole=${hole} />` : html`<${Form} contest=${name} saved=${BLANK} />`}
  <//>`;
}
