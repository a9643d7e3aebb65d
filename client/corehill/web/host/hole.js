// Writing a hole for a contest. What is typed is kept in this tab until the hole is added.

import {
  MAX_HOLE_EXAMPLES,
  MAX_HOLE_INPUTS,
  MAX_HOLE_STEPS,
  MAX_STATEMENT_LENGTH,
  MAX_TITLE_LENGTH,
} from "../lib/constants.js";
import { html, withFields, withValue } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { go, url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { tab } from "../lib/storage.js";
import { Loading, Page, Problem } from "../parts/basics.js";
import { input, select, textarea } from "../parts/forms.js";
import { Outcome } from "../parts/report.js";
import { useState } from "../vendor/preact.js";
import { ForHosts } from "./guard.js";

const KEPT = "hole";
const MOST_ROWS = Math.min(MAX_HOLE_INPUTS, MAX_HOLE_EXAMPLES);

/** @typedef {Record<string, string>} Fields */

/** The rows of a table of fields that are not blank. @param {Fields} fields @param {string[]} columns */
const rowsIn = (fields, columns) =>
  Array.from({ length: MOST_ROWS }, (_, row) =>
    columns.map((column) => fields[`${column} ${row}`]?.trim() ?? ""),
  );

const INPUT = ["name", "min", "max", "shortest", "longest"];
const EXAMPLE = ["input", "output"];
const isFilled = (/** @type {string[]} */ row) => row.some(Boolean);

/** @param {Fields} fields */
const settingsIn = (fields) => ({
  inputs: rowsIn(fields, INPUT)
    .filter(isFilled)
    .map(([name, min, max, shortest, longest]) => ({
      name,
      min: Number(min),
      max: max ? Number(max) : undefined,
      length: shortest || longest ? [Number(shortest), Number(longest || shortest)] : undefined,
    })),
  answer: fields.answer,
  step_limit: Number(fields.step_limit),
  examples: rowsIn(fields, EXAMPLE)
    .filter(isFilled)
    .map(([input, output]) => ({ input, output })),
});

/** @param {{contest: string}} props */
function Form({ contest }) {
  const games = useQuery("list_games", {}).data?.filter((one) => one.modes.includes("golf"));
  const [fields, setFields] = useState(/** @type {Fields} */ (tab.read(KEPT) ?? { step_limit: "1000" }));
  const [verdict, setVerdict] = useState(/** @type {Wire.Verdict | null} */ (null));
  const { busy, error, run } = useAction();
  if (!games) return html`<${Loading} what="the machines" />`;
  const game = games.find((one) => one.name === fields.game) ?? games[0];

  /** @param {string} name @param {Record<string, unknown>} [attributes] */
  const kept = (name, attributes) => ({
    ...attributes,
    value: fields[name] ?? "",
    onInput: withValue((value) => {
      tab.write(KEPT, { ...fields, [name]: value });
      setFields({ ...fields, [name]: value });
    }),
  });
  /** Always one blank row more. @param {string[]} columns @param {(row: number) => unknown} draw */
  const rows = (columns, draw) =>
    Array.from(
      { length: Math.min(MOST_ROWS, rowsIn(fields, columns).map(isFilled).lastIndexOf(true) + 2) },
      (_, row) => html`<div class="form inline row">${draw(row)}</div>`,
    );
  const count = { type: "number", min: 0 };
  const code = { class: "code-field", spellcheck: false, autocapitalize: "none", autocomplete: "off" };
  const submit = withFields(({ title, statement, solution, more }) =>
    run(async () => {
      setVerdict(null);
      const found = await server.call("write_hole", {
        contest,
        game: game.name,
        title,
        statement,
        solution,
        more,
        settings: settingsIn(fields),
      });
      if (!found.passed) return setVerdict(found);
      tab.write(KEPT, null);
      go(url(["contests", contest]));
    }),
  );
  const below = html`It is added once your own solution passes it. <a href="/learn/holes#writing-a-hole" target="_blank">The manual</a> has the details.`;
  return html`<${Page} title="Write a hole" above=${html`<a href=${url(["contests", contest])}>${contest}</a>`} below=${below}>
    <form class="form plan" onSubmit=${submit}>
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
      <fieldset class="card form">
        <legend>Inputs</legend>
        <p class="dim">Each is one value or, with a length, a sequence. Leave the range empty for all that the machine has.</p>
        ${rows(INPUT, (row) => [
          input(`Input ${row + 1}'s name`, `name ${row}`, kept(`name ${row}`, code)),
          input("Lowest", `min ${row}`, kept(`min ${row}`, count)),
          input("Highest", `max ${row}`, kept(`max ${row}`, count)),
          input("Shortest", `shortest ${row}`, kept(`shortest ${row}`, count)),
          input("Longest", `longest ${row}`, kept(`longest ${row}`, count)),
        ])}
      </fieldset>
      <fieldset class="card form">
        <legend>The right answer</legend>
        <div class="form inline">
          ${input("Answer, as an expression", "answer", kept("answer", { ...code, required: true, placeholder: "(a + b) // 2, or text[::-1]" }))}
          ${input("Steps for each case", "step_limit", kept("step_limit", { type: "number", min: 1, max: MAX_HOLE_STEPS, required: true }))}
        </div>
        ${rows(EXAMPLE, (row) => [
          input(`Example ${row + 1}'s input`, `input ${row}`, kept(`input ${row}`, code)),
          input(`Example ${row + 1}'s output`, `output ${row}`, kept(`output ${row}`, code)),
        ])}
        <details open=${Boolean(fields.more)}><summary>More settings</summary>
          ${textarea("In TOML, as in a hole's file", "more", kept("more", { ...code, placeholder: 'edge_cases = ["0 255"]' }))}
        </details>
      </fieldset>
      <div class="card form">
        ${textarea("Your solution, which sets the par", "solution", kept("solution", { ...code, required: true, rows: 10, placeholder: game.starters.golf ?? game.starter }))}
      </div>
      <${Problem} error=${error} />
      ${verdict && html`<${Outcome} report=${{ verdict, ranks: {}, departures: [], notes: ["The hole was not added. Fix the solution, or the answer."] }} entry=${null} />`}
      <p class="actions"><button class="primary" disabled=${busy}>${busy ? "Judging…" : "Check and add it"}</button></p>
    </form>
  <//>`;
}

/** @param {{name: string}} props */
export const HolePage = ({ name }) => html`<${ForHosts}><${Form} contest=${name} /><//>`;
