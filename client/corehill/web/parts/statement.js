import { html } from "../lib/html.js";
import { machineNamed } from "../lib/machines.js";
import { number } from "../lib/words.js";
import { facts, marked, table } from "./basics.js";

/** One that is indented keeps its lines. @param {string} text */
const paragraph = (text) =>
  /^ {2}/.test(text) ? html`<pre class="commands">${text}</pre>` : html`<p>${marked(text)}</p>`;

/** @param {{league: Wire.LeagueInfo}} props */
export function HowToWin({ league }) {
  const guide = machineNamed(league.game)?.guide;
  return html`<section class="card prose how" aria-label="How it is won">
    <h2 class="label">How it is won</h2>
    ${league.how_to_win.map(paragraph)}
    ${guide && html`<a href="/learn/${guide}">Learn this machine</a>`}
  </section>`;
}

/** @param {{task: Wire.TaskInfo, titled?: boolean}} props With a title, its goal stays in view above the rest. */
export function Statement({ task, titled = false }) {
  const code = (/** @type {string} */ text) =>
    text ? html`<code>${text}</code>` : html`<span class="dim">nothing</span>`;
  const figures = (/** @type {string} */ label, /** @type {Record<string, number>} */ values) =>
    Object.fromEntries(
      Object.entries(values).map(([metric, value]) => [`${label} ${metric}`, number(value)]),
    );
  const body = html`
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
      Goal: task.goal === null || titled ? null : number(task.goal),
      "Step limit": task.step_limit === null ? null : number(task.step_limit),
      ...figures("Par", task.par),
      ...figures("Your", task.mine),
    })}`;
  const goal = task.goal === null ? "Goal: every case right" : `Goal: ${number(task.goal)}`;
  return titled
    ? html`<header><h2>${task.title}</h2><b>${goal}</b></header><div class="inside" tabindex="0">${body}</div>`
    : body;
}
