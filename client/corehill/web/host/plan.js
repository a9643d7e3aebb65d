// Planning a contest, or changing one.

import {
  MAX_CONTEST_SECONDS,
  MAX_DESCRIPTION_LENGTH,
  MAX_PART_POINTS,
  MAX_TITLE_LENGTH,
} from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { go, url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { Loading, loadedPage, Page, Problem } from "../parts/basics.js";
import {
  formatField,
  input,
  paceFields,
  paceIn,
  select,
  textarea,
  tick,
  timeIn,
  timeText,
  USUAL_PACE,
  wholeNumber,
} from "../parts/forms.js";
import { useRef, useState } from "../vendor/preact.js";
import { ForHosts } from "./guard.js";

const TASK = "task ";

/** @type {Wire.ContestHill} */
const HILL = { like: "", house: true, refuse_copies: true, points: 1000 };
/** @type {Wire.ContestFinal} */
const FINAL = { format: "single-elimination", pace: USUAL_PACE, points: 1000 };
/** @type {Wire.ContestPlan} */
const USUAL = {
  title: "",
  description: "",
  starts_at: null,
  seconds: 3600,
  private: true,
  tasks: [],
  hill: HILL,
  final: FINAL,
};

/** @param {Record<string, string>} fields @returns {Wire.ContestPlan} */
function planIn(fields) {
  const hill = {
    like: fields.like,
    house: "house" in fields,
    refuse_copies: "refuse_copies" in fields,
    points: Number(fields.hill_points),
  };
  const final = { format: fields.format, pace: paceIn(fields), points: Number(fields.final_points) };
  return {
    title: fields.title,
    description: fields.description,
    starts_at: timeIn(fields.start),
    seconds: 60 * Number(fields.minutes),
    private: "private" in fields,
    tasks: Object.keys(fields).flatMap((name) => (name.startsWith(TASK) ? [name.slice(TASK.length)] : [])),
    hill: "hill" in fields ? hill : null,
    final: "hill" in fields && "final" in fields ? final : null,
  };
}

/** @param {{plan: Wire.ContestPlan, leagues: Wire.LeagueInfo[], tasks: Wire.TaskInfo[]}} props */
function Parts({ plan, leagues, tasks }) {
  const hills = leagues.filter((one) => one.hill).map((one) => [one.name, one.title]);
  const [hasHill, setHill] = useState(Boolean(plan.hill && hills.length));
  const [hasFinal, setFinal] = useState(Boolean(plan.final));
  const [hill, final] = [plan.hill ?? HILL, plan.final ?? FINAL];
  const like = hill.like || leagues.find((one) => one.for_newcomers)?.name;
  const course = (/** @type {Wire.LeagueInfo} */ league) => {
    const own = tasks.filter((task) => task.league === league.name);
    const spelt = (/** @type {Wire.TaskInfo} */ task) => `${task.league}/${task.name}`;
    const isChosen = (/** @type {Wire.TaskInfo} */ task) =>
      plan.tasks.includes(spelt(task)) || plan.tasks.includes(task.name);
    return html`<details open=${own.some(isChosen)}>
      <summary>${league.title}</summary>
      <div class="ticks">${own.map((task) => tick(task.title, TASK + spelt(task), isChosen(task)))}</div>
    </details>`;
  };
  return html`
    <fieldset class="card" name="tasks">
      <legend>Holes and missions</legend>
      ${leagues.filter((one) => !one.hill).map(course)}
      <p class="dim">The bundled ones' solutions are public. Once the contest is saved, you can write holes of your own.</p>
    </fieldset>
    <fieldset class="card form inline" disabled=${!hills.length}>
      <legend>${tick("A fresh hill", "hill", hasHill, setHill)}</legend>
      ${
        hasHill &&
        html`${select("Played like", "like", hills, like)}${wholeNumber("Points for the hill", "hill_points", hill.points, MAX_PART_POINTS, { "data-field": "hill.points" })}
          <div class="ticks whole">${tick("With its house warriors", "house", hill.house)}${tick("Refuse copies of public warriors", "refuse_copies", hill.refuse_copies)}</div>`
      }
    </fieldset>
    ${
      hasHill &&
      html`<fieldset class="card form inline">
        <legend>${tick("A closing tournament, of each player's best warrior", "final", hasFinal, setFinal)}</legend>
        ${hasFinal && html`${formatField(final.format)}${paceFields(final.pace)}${wholeNumber("Points for the final", "final_points", final.points, MAX_PART_POINTS, { "data-field": "final.points" })}`}
      </fieldset>`
    }`;
}

/** @param {{contest?: Wire.Contest, onInput?: () => void}} props */
function Form({ contest, onInput }) {
  const [leagues, tasks] = [useQuery("list_leagues", {}).data, useQuery("list_tasks", {}).data];
  const { busy, error, run } = useAction();
  const plan = contest?.plan ?? USUAL;
  const begun = contest && !contest.actions.includes("replan");
  // If it begins under the host's hands, what they chose stays in view, with the reason why it cannot be saved.
  const [wasPlanned] = useState(!begun);
  const submit = withFields((fields) =>
    run(async () => {
      const wanted = begun
        ? { ...plan, title: fields.title, description: fields.description }
        : planIn(fields);
      const saved = await server.call("save_contest", {
        plan: wanted,
        contest: contest?.name,
        whole: !begun,
      });
      go(url(["contests", saved.name]));
    }),
  );
  if (!leagues || !tasks) return html`<${Loading} what="the leagues" />`;
  return html`<${Page} title=${contest ? "Change the contest" : "Plan a contest"}>
    <form class="form plan" onSubmit=${submit} onInput=${onInput}>
      <div class="card form inline">
        ${input("Title", "title", { required: true, maxlength: MAX_TITLE_LENGTH, placeholder: "Friday Club Night", defaultValue: plan.title })}
        ${wasPlanned && input("Starts (or when you say)", "start", { type: "datetime-local", disabled: begun, defaultValue: timeText(plan.starts_at) })}
        ${wasPlanned && wholeNumber("Minutes", "minutes", Math.ceil(plan.seconds / 60), MAX_CONTEST_SECONDS / 60, { disabled: begun, "data-field": "plan.seconds" })}
        ${textarea("Description", "description", { maxlength: MAX_DESCRIPTION_LENGTH, defaultValue: plan.description })}
      </div>
      ${
        wasPlanned &&
        html`<fieldset class="form bare" disabled=${begun}>
          ${tick("Keep sources private", "private", plan.private)}
          <${Parts} plan=${plan} leagues=${leagues} tasks=${tasks} />
        </fieldset>`
      }
      ${begun && html`<p class=${wasPlanned ? "problem" : "notice"} role="status">${wasPlanned ? "The contest began while this page was open, as it was last saved." : "The contest has begun."} Only its title and description can change now. To move its end, add time on its page.</p>`}
      <${Problem} error=${error} />
      <p class="actions"><button class="primary" disabled=${busy}>${begun ? "Save the title and description" : "Save the contest"}</button></p>
    </form>
  <//>`;
}

/** @param {{name: string}} props */
function Change({ name }) {
  const query = useQuery("get_contest", { contest: name }, "contests");
  // The form starts again from a newer plan, but not once the host has typed in it.
  const form = useRef({ key: "", touched: false }).current;
  if (!form.touched) form.key = JSON.stringify(query.data?.plan);
  const touch = () => Object.assign(form, { touched: true });
  return loadedPage(
    query,
    "this contest",
    (contest) => html`<${Form} key=${form.key} contest=${contest} onInput=${touch} />`,
  );
}

/** @param {{name?: string}} props */
export const PlanPage = ({ name }) => html`<${ForHosts}><${name ? Change : Form} name=${name} /><//>`;
