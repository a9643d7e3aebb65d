// Writing a program, trying it and sending it in.

import { html } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { exactlyOnce, server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { Choice, Empty, Problem } from "../parts/basics.js";
import { Progress } from "../parts/report.js";
import { doorway } from "../parts/shell.js";
import { Statement } from "../parts/statement.js";
import { useState } from "../vendor/preact.js";
import { Code, reveal } from "./code.js";
import { Sources, useDraft } from "./draft.js";
import { Faults, Hint, Reference, useChecked } from "./help.js";
import { Entered, Played, Submitted } from "./results.js";

/** @typedef {import("../lib/html.js").Content} Content */

/** The members of the hill, and any other warrior that the address names. @param {{league: string}} props */
function Opponent({ league }) {
  const id = numberParam("opponent");
  const members = useQuery("get_leaderboard", { league }, `league:${league}`).data ?? [];
  const outsider = id !== undefined && !members.some((one) => one.entry === id);
  const guest = useQuery("get_entry", outsider ? { entry: id } : null).data?.info.name;
  const options = [
    ["", "The whole hill"],
    ...members.map((one) => [`${one.entry}`, `${one.rank}. ${one.name}`]),
    ...(outsider ? [[`${id}`, guest ?? `Warrior ${id}`]] : []),
  ];
  const pick = (/** @type {string} */ opponent) => go(amended({ opponent }), { replace: true });
  return html`<${Choice} label="Try against" value=${`${id ?? ""}`} options=${options} onPick=${pick} />`;
}

/** @param {{league: Wire.LeagueInfo, task?: Wire.TaskInfo, game: Wire.GameInfo}} props */
export function Workbench({ league, task, game }) {
  const player = useObserved(server.player);
  const draft = useDraft(task ? `${league.name}/${task.name}` : league.name);
  const { source } = draft;
  const checked = useChecked({ game: game.name, league: league.name, task: task?.name }, source);
  const [cursor, setCursor] = useState({ line: "", word: "" });
  const [result, show] = useState(/** @type {Content} */ (null));
  const { busy, error, run } = useAction();
  const [tournament, opponent] = [param("tournament"), numberParam("opponent")];
  const program = { source, name: task?.name ?? "" };

  /** @param {() => Promise<Content>} work */
  const send = (work) =>
    run(async () => {
      show(html`<${Progress} waiting=${{ position: 0, done: 0, total: 0 }} />`);
      document.querySelector(".results")?.scrollIntoView({ block: "nearest" });
      try {
        show(await work());
      } catch (refusal) {
        show(null);
        throw refusal;
      }
    });
  const tryIt = () =>
    send(async () => {
      const asked = {
        ...program,
        league: league.name,
        task: task?.name,
        opponents: opponent ? [opponent] : [],
      };
      const report = await server.call("trial", asked, (progress) =>
        show(html`<${Progress} waiting=${{ ...progress, position: 0 }} />`),
      );
      return html`<${Played} report=${report} entry=${null} />`;
    });
  const submit = () =>
    send(async () => {
      if (tournament) {
        const receipt = await exactlyOnce((key) =>
          server.call("enter_tournament", { ...program, tournament, key }),
        );
        return html`<${Entered} receipt=${receipt} tournament=${tournament} />`;
      }
      const { id } = await exactlyOnce((key) =>
        server.call("submit", { ...program, league: league.name, task: task?.name, key }),
      );
      return html`<${Submitted} id=${id} />`;
    });

  const errors = checked.diagnostics.filter((fault) => fault.severity === "error").length;
  const most = league.hill?.max_size;
  const { one, many } = game.vocabulary.size;
  const size = most ? `${checked.size} of ${counted(most, one, many)}` : counted(checked.size, one, many);
  const verb = tournament ? `Enter ${tournament}` : "Submit";
  const failure =
    error?.code === "bad_source" && errors
      ? { message: "It does not assemble yet. Fix the marked lines first." }
      : error;

  return html`<div class="workbench">
    <div class="desk">
      <${Sources} draft=${draft} game=${game} league=${league} />
      <div class="sheet">
        <${Code} view=${draft.view} initial=${source} language=${game.language} diagnostics=${checked.diagnostics}
          onChange=${draft.edited} onCursor=${(/** @type {string} */ line, /** @type {string} */ word) => setCursor({ line, word })} onRun=${tryIt} />
        <div class="status">
          <${Hint} language=${game.language} ...${cursor} />
          <span class=${errors || checked.size > (most ?? Infinity) ? "size bad" : "size"} aria-busy=${checked.source !== source}>
            ${errors ? counted(errors, "error") : size}
          </span>
        </div>
      </div>
      <${Problem} error=${checked.error} />
      <${Faults} diagnostics=${checked.diagnostics} onPick=${(/** @type {Wire.Diagnostic} */ fault) => draft.view.current && reveal(draft.view.current, fault)} />
      <div class="actions">
        ${league.hill && html`<${Opponent} league=${league.name} />`}
        <button disabled=${busy} onClick=${tryIt}>Try it</button>
        ${
          player
            ? html`<button class="primary" disabled=${busy} onClick=${submit}>${verb}</button>`
            : html`<a class="button primary" href=${doorway("register")}>Register to ${tournament ? "enter" : "submit"}</a>`
        }
      </div>
      ${league.hill && html`<p class="dim">A trial stores nothing. A warrior's source is public once it has ${tournament ? "played" : "been submitted"}.</p>`}
    </div>
    <div class="aside">
      <div class="results">
        <${Problem} error=${failure} />
        ${result ?? (!task && !failure && html`<${Empty}>Press <b>Try it</b> to see your warrior fight here.<//>`)}
      </div>
      ${task && html`<details class="card" open><summary>${task.title}</summary><${Statement} task=${task} /></details>`}
      <${Reference} game=${game} />
    </div>
  </div>`;
}
