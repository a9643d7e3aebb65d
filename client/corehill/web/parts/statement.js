import { html } from "../lib/html.js";
import { number } from "../lib/words.js";
import { facts, table } from "./basics.js";

/** A paragraph, with whatever is between backticks as code. One that is indented keeps its lines. @param {string} text */
const paragraph = (text) =>
  /^ {2}/.test(text)
    ? html`<pre class="commands">${text}</pre>`
    : html`<p>${text.split("`").map((part, index) => (index % 2 ? html`<code>${part}</code>` : part))}</p>`;

/** @param {{task: Wire.TaskInfo}} props */
export function Statement({ task }) {
  const code = (/** @type {string} */ text) =>
    text ? html`<code>${text}</code>` : html`<span class="dim">nothing</span>`;
  const figures = (/** @type {string} */ label, /** @type {Record<string, number>} */ values) =>
    Object.fromEntries(
      Object.entries(values).map(([metric, value]) => [`${label} ${metric}`, number(value)]),
    );
  return html`
    <div class="prose">${task.statement
      .trim()
      .split(/\n\s*\n/)
      .map(paragraph)}</div>
    ${
      task.examples.length > 0 &&
      table(
        task.examples,
        [
          ["Input", (example) => code(example.input)],
          ["Output", (example) => code(example.output)],
        ],
        "",
      )
    }
    ${facts({
      Goal: task.goal === null ? null : number(task.goal),
      "Step limit": task.step_limit === null ? null : number(task.step_limit),
      ...figures("Par", task.par),
      ...figures("Your", task.mine),
    })}`;
}
