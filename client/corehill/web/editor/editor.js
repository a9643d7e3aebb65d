// One draft on one screen. This joins the editor's state to its panes: source, picture, results and help.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { Panes } from "../parts/panes.js";
import { Statement } from "../parts/statement.js";
import { useMemo, useRef } from "../vendor/preact.js";
import { useStream } from "../viewer/stream.js";
import { Actions } from "./actions.js";
import { ComparisonCard } from "./comparison.js";
import { useChecked } from "./help.js";
import { HelpPane } from "./help-pane.js";
import { useAttempts, useComparer, useDebugSession, useExplanation, useHeat, useInput } from "./hooks.js";
import { breakpointsOf } from "./margins.js";
import { useNaming } from "./naming.js";
import { PicturePane } from "./picture-pane.js";
import { ResultsPane } from "./results-pane.js";
import { SourcePane } from "./source-pane.js";
import { lineupOf } from "./state/result.js";
import { Selection } from "./state/selection.js";

/** @typedef {import("../lib/html.js").Content} Content */
/** @typedef {import("./comparison.js").CompareWith} CompareWith */
/** @typedef {{task: Wire.TaskInfo, tasks: Wire.TaskInfo[], onward?: Wire.LeagueInfo}} Course */
/**
 * @typedef {object} Target What the program is written for.
 * @property {Wire.LeagueInfo} league
 * @property {Wire.GameInfo} game
 * @property {Course} [course]
 * @property {string[]} kin The leagues whose drafts suit it.
 * @property {Content} choices Of league and task.
 */

/** @param {Target & {draft: import("../drafts/draft.js").Draft, draftBar: (onCompare?: CompareWith) => Content}} props */
export function Editor({ league, game, course, choices, draft, draftBar }) {
  const task = course?.task;
  const where = { league: league.name, task: task?.name };
  const [tournament, opponent] = [param("tournament"), numberParam("opponent")];
  const members = useQuery("get_leaderboard", task ? null : where, `league:${league.name}`).data ?? [];
  const checked = useChecked({ game: game.name, ...where }, draft.text.source);
  const codeView = useRef(/** @type {import("./code.js").View | null} */ (null));
  const selection = useMemo(() => new Selection(), []);
  const tab = selection.pictureTab.value;

  const { attempts, result } = useAttempts(draft, league.name, task?.title);
  const comparer = useComparer();
  const input = useInput(result);
  const stream = useStream(result.replay && { ...result.replay, given: input.given }, tab === "Replay");
  const lineup = lineupOf(result.shown, opponent, members[0]?.entry ?? undefined);
  const explanation = useExplanation(league, result, selection);
  const heat = useHeat(result, explanation.data);

  const run = task
    ? { ...where, ...(task.format === "golf" && (input.given ?? { input: task.examples[0]?.input })) }
    : { league: league.name, ...lineup, round: selection.debuggedRound.value };
  const debug = useDebugSession(tab === "Debug" ? run : null, game.follows_places, () => ({
    source: draft.text.source,
    breakpoints: codeView.current ? breakpointsOf(codeView.current.state) : [],
  }));

  function showResults() {
    selection.leaveDebugger();
    const pane = document.querySelector(".results");
    pane?.scrollTo(0, 0);
    if (matchMedia("(max-width: 900px)").matches) pane?.scrollIntoView();
  }
  function tryIt() {
    if (!comparer.status.value?.running) comparer.dismiss();
    attempts.tryIt(opponent);
    showResults();
  }
  /** @param {string | undefined} old @param {string} label */
  function compareWith(old, label) {
    comparer.start({ league: league.name, source: draft.text.source, opponent }, old, label);
    showResults();
  }
  function submit() {
    attempts.submit(tournament);
    showResults();
  }
  const naming = useNaming({ game: game.name, ...where }, checked, draft, submit, tournament ? null : tryIt);
  /** The match on show and "Try against" follow each other. @param {string} key */
  function chooseRivals(key, aim = opponent !== undefined) {
    if (key) attempts.choose(key);
    if (aim) go(amended({ opponent: key.includes(",") ? null : key }), { replace: true });
  }

  const shared = { game, task, selection, result, stream, debug };
  const results = html`<${ResultsPane} league=${league} course=${course} tournament=${tournament} draft=${draft.text.key}
    checked=${checked} result=${result} onChoose=${chooseRivals}>
    <${ComparisonCard} comparer=${comparer} source=${draft.text.source} />
  <//>`;
  const help = html`<${HelpPane} ...${shared} />`;
  // The panes' names are keys in the browser's storage.
  return html`<div class="editor one-screen">
    <header class="strip">
      <h1 class="unseen">Editor</h1>
      ${choices}
      <${Actions} members=${league.hill && members} tournament=${tournament} draft=${draft} sending=${result.sending}
        onOpponent=${(/** @type {string} */ key) => chooseRivals(key, true)} onTry=${tryIt}
        onCompare=${() => compareWith(attempts.previousSource, "the previous trial")} onSubmit=${task ? submit : naming.submit} />
    </header>
    ${naming.dialog}
    <${Panes} name="bench" shares=${[35, 34, 31]}>
      <${SourcePane} league=${league} game=${game} draft=${draft} draftBar=${draftBar(task ? undefined : compareWith)} checked=${checked}
        codeView=${codeView} heat=${heat} running=${tab === "Debug" ? debug.lineIn(draft.text.source) : null} onRun=${tryIt} />
      <${PicturePane} ...${shared} source=${draft.text.source} input=${input} explanation=${explanation} />
      ${
        task
          ? html`<${Panes} name="task" upright shares=${[40, 29, 31]}>
              <section class="box statement" aria-label="The task"><${Statement} task=${task} titled /></section>${results}${help}
            <//>`
          : html`<${Panes} name="hill" upright shares=${[55, 45]}>${results}${help}<//>`
      }
    <//>
  </div>`;
}
