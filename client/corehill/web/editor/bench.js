// One draft on one screen: its source, the picture, and the results.

import { html } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { useOwnSeat } from "../lib/players.js";
import { useQuery } from "../lib/query.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { Choice, Empty, Problem, Seeding } from "../parts/basics.js";
import { Explained, heatOf } from "../parts/explanation.js";
import { Panes, Switch } from "../parts/panes.js";
import { doorway } from "../parts/shell.js";
import { HowToWin, Statement } from "../parts/statement.js";
import { useEffect, useMemo, useRef, useState } from "../vendor/preact.js";
import { failingCase, GivenInput } from "../viewer/given.js";
import { Inspector, Panels } from "../viewer/inspector.js";
import { Rounds } from "../viewer/rounds.js";
import { useStream } from "../viewer/stream.js";
import { Viewer } from "../viewer/viewer.js";
import { useAttempt } from "./attempt.js";
import { Code, reveal } from "./code.js";
import { Debugger, useDebugger } from "./debugger.js";
import { Faults, Hint, OtherHill, Reference, useChecked } from "./help.js";
import { breakpointsOf } from "./margins.js";
import { Results, sidesOf } from "./results.js";

/** @typedef {import("../lib/html.js").Content} Content */
/** @typedef {import("../viewer/stream.js").Given} Given */
/**
 * @typedef {object} Setting
 * @property {Wire.LeagueInfo} league
 * @property {Wire.GameInfo} game
 * @property {{task: Wire.TaskInfo, tasks: Wire.TaskInfo[], onward?: Wire.LeagueInfo}} [course]
 * @property {string[]} kin The leagues whose drafts suit it.
 * @property {Content} choices Of league and task.
 */

/** The members of the hill, and any other warrior that the address names. @param {{members: Wire.Standing[]}} props */
function Opponent({ members }) {
  const id = numberParam("opponent");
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

/** @param {Setting & {draft: import("../lib/drafts.js").Draft, shelf: Content}} props */
export function Bench({ league, game, course, kin, choices, draft, shelf }) {
  const player = useObserved(server.player);
  const { source } = draft.text;
  const task = course?.task;
  const where = { league: league.name, task: task?.name };
  const mode = task?.format ?? "battle";
  const [tournament, opponent] = [param("tournament"), numberParam("opponent")];
  const members = useQuery("get_leaderboard", task ? null : where, `league:${league.name}`).data ?? [];
  const checked = useChecked({ game: game.name, ...where }, source);
  const editor = useRef(/** @type {import("./code.js").View | null} */ (null));
  const [cursor, setCursor] = useState({ line: "", word: "" });
  const [view, setView] = useState("Replay");
  const [aid, setAid] = useState("Reference");
  const [place, setPlace] = useState(/** @type {number | null} */ (null));

  const trying = useAttempt(draft, league.name, task?.title ?? draft.text.name.replace(/\.\w+$/, ""));
  const { attempt, report } = trying;
  const stale = Boolean(attempt?.source) && attempt?.source !== source;
  const bouts = trying.matches.map((match) => sidesOf(match, attempt?.entry ?? null));
  // Until the board's order is known, no match is shown, or the picture would jump from one to another.
  const shown = bouts.find((bout) => bout.key === attempt?.chosen) ?? (report && bouts[0]);
  const rivals =
    shown?.rivals.map((one) => one.entry ?? 0) ??
    [opponent ?? members[0]?.entry].filter((one) => typeof one === "number");
  const fight = { league: league.name, opponents: rivals, seat: shown?.seat };

  const failing = failingCase(report?.verdict);
  const [typed, setTyped] = useState(/** @type {{given?: Given} | null} */ (null));
  useEffect(() => setTyped(null), [failing?.input, attempt?.source]);
  const given = typed ? typed.given : failing;
  const replay =
    shown?.match.status === "finished" && !trying.lapsed
      ? { match: shown.match.id, trial: shown.match.kind === "trial" }
      : null;
  const stream = useStream(replay && { ...replay, given }, view === "Replay");
  const detail = useQuery("get_match", aid === "Rounds" && !shown?.match.provisional ? replay : null).data;

  const [explainedRound, explainRound] = useState(/** @type {number | undefined} */ (undefined));
  const asksWhy = attempt && shown && view === "Why";
  // Where places are drawn from a secret, only the stored match has those of the replay.
  const stored = asksWhy && league.hill?.has_secret && shown.match.kind !== "trial";
  const ofMatch = useQuery(
    "explain_match",
    stored ? { match: shown.match.id, seat: shown.seat, round: explainedRound } : null,
  );
  const ofSource = useQuery(
    "explain",
    asksWhy && !stored
      ? { ...fight, source: attempt.source, name: shown.own.name, round: explainedRound }
      : null,
  );
  const why = stored ? ofMatch : ofSource;
  const heat = useRef(
    /** @type {{of: string, lines: import("../parts/explanation.js").Heat[]} | null} */ (null),
  );
  const explainedBout = `${shown?.key} ${attempt?.source}`;
  useMemo(() => {
    if (why.data && shown && !stale)
      heat.current = { of: explainedBout, lines: heatOf(why.data.warriors[shown.seat]) };
  }, [why.data, stale]);

  const [round, setRound] = useState(0);
  const run = task
    ? { ...where, ...(mode === "golf" && (given ?? { input: task.examples[0]?.input })) }
    : { ...fight, round };
  const debugging = useDebugger(view === "Debug" ? run : null, game.follows_places, () => ({
    source: draft.text.source,
    breakpoints: editor.current ? breakpointsOf(editor.current.state) : [],
  }));
  const debugged = view === "Debug" ? debugging.view : undefined;
  const running =
    debugging.source === source && debugged?.cursor?.listing === debugged?.own
      ? debugged?.cursor?.line
      : null;

  /** @param {string} chosen */
  function turnTo(chosen) {
    if (chosen === "Debug") setRound(why.data?.ground.round ?? stream?.picture.value?.frame.round ?? 0);
    setAid(chosen === "Debug" ? "Inside" : aid === "Inside" ? "Reference" : aid);
    setView(chosen);
  }
  const pick = (/** @type {number | null} */ picked) => {
    setPlace(picked);
    setAid(picked === null ? "Reference" : "Inside");
  };
  /** @param {() => unknown} act */
  function attempting(act) {
    if (view === "Debug") turnTo("Replay");
    act();
    if (matchMedia("(max-width: 900px)").matches) document.querySelector(".results")?.scrollIntoView();
  }
  const tryIt = () => attempting(() => trying.tryIt(opponent));

  const errors = checked.diagnostics.filter((fault) => fault.severity === "error").length;
  const most = league.hill?.max_size;
  const { one, many } = game.vocabulary.size;
  const size = most ? `${checked.size} of ${counted(most, one, many)}` : counted(checked.size, one, many);
  const failure =
    trying.error?.code === "bad_source" && errors
      ? { message: "It does not assemble yet. Fix the marked lines first." }
      : trying.error;

  const code = html`<section class="box sheet" aria-label="Your program">
    ${shelf}
    <${Code} view=${editor} source=${source} language=${game.language} diagnostics=${checked.diagnostics}
      heat=${heat.current?.of === explainedBout ? heat.current.lines : undefined} running=${running ?? null}
      onChange=${(/** @type {string} */ text) => text !== draft.text.source && draft.edit({ source: text })}
      onCursor=${(/** @type {string} */ line, /** @type {string} */ word) => setCursor({ line, word })} onRun=${tryIt} />
    <${OtherHill} source=${source} language=${game.language} league=${league} kin=${kin} draft=${draft} />
    <${Problem} error=${checked.error} />
    <${Faults} diagnostics=${checked.diagnostics} onPick=${(/** @type {Wire.Diagnostic} */ fault) => editor.current && reveal(editor.current, fault)} />
    <div class="status">
      <${Hint} language=${game.language} ...${cursor} />
      <span class=${errors || checked.size > (most ?? Infinity) ? "size bad" : "size"} aria-busy=${checked.source !== source}>${errors ? counted(errors, "error") : size}</span>
    </div>
  </section>`;

  const invitation = html`<${Empty}>Press <b>Try it</b> to see your program ${task ? "run" : "fight"} here.<//>`;
  /** @type {Record<string, () => Content>} */
  const views = {
    Replay: () =>
      stream
        ? html`<${Viewer} stream=${stream} seat=${shown?.seat} picking=${{ place, pick }} />`
        : invitation,
    Why: () =>
      shown
        ? html`<div class="inside"><${Why} query=${why} game=${game.name} seat=${shown.seat} round=${explainedRound} onRound=${explainRound}
            onMoment=${(
              /** @type {number} */ round,
              /** @type {number} */ tick,
              /** @type {number | undefined} */ place,
            ) => {
              stream?.steer({ round, tick, paused: true });
              turnTo("Replay");
              if (place !== undefined) pick(place);
            }} /></div>`
        : invitation,
    Debug:
      () => html`<${Debugger} debugging=${debugging} game=${game.name} mode=${mode} stale=${(debugging.source ?? source) !== source}
      rounds=${debugging.view?.rounds ?? 1} round=${round} onRound=${setRound} />`,
  };
  const picture = html`<section class="box" aria-label="Picture">
    <${Switch} label="Picture" value=${view} onPick=${turnTo} options=${["Replay", ...(game.explains && !task ? ["Why"] : []), ...(game.debugs ? ["Debug"] : [])]} />
    ${
      mode === "golf" &&
      (stream || view === "Debug") &&
      html`<${GivenInput} given=${given} failing=${failing} example=${task?.examples[0]?.input} onChoose=${(/** @type {Given} */ given) => setTyped({ given })} />`
    }
    ${views[view]()}
  </section>`;

  const idle = !attempt?.source && !trying.sending;
  const results = html`<section class="box" aria-label="Results"><div class="inside results" data-stale=${stale}>
    <${Problem} error=${failure} />
    <${Results} trying=${trying} stale=${stale} bouts=${bouts} shown=${shown} league=${league} course=${course} draft=${draft.text.key} />
    ${idle && !task && html`<${Seeding} seeding=${league.seeding} /><${HowToWin} league=${league} />`}
    ${idle && html`<p class="dim">${task ? "Your result shows here. " : ""}A trial stores nothing, and needs no account. ${!task && !league.private && `A warrior's source is public once it has ${tournament ? "played" : "been submitted"}.`}</p>`}
  </div></section>`;

  const unpicked = html`<${Empty}>Pick a ${game.vocabulary.place.one} in the picture, or open the debugger.<//>`;
  /** @type {Record<string, () => Content>} */
  const aids = {
    Reference: () => html`<div class="inside"><${Reference} game=${game} /></div>`,
    Inside: () =>
      debugged
        ? html`<${Panels} panels=${debugged.panels} moment=${debugged} />`
        : stream && view === "Replay" && (place !== null || mode === "golf")
          ? html`<${Inspector} stream=${stream} place=${place ?? 0} />`
          : unpicked,
    Rounds: () =>
      html`<div class="inside">${detail && stream ? html`<${Rounds} detail=${detail} stream=${stream} onPick=${() => setView("Replay")} />` : html`<${Empty}>An exact result shows who won each round.<//>`}</div>`,
  };
  const help = html`<section class="box" aria-label="Help">
    <${Switch} label="Help" value=${aid} onPick=${setAid} options=${["Reference", "Inside", ...(task ? [] : ["Rounds"])]} />
    ${aids[aid]()}
  </section>`;

  return html`<div class="workbench one-screen">
    <header class="strip">
      <h1 class="unseen">Editor</h1>
      ${choices}
      <div class="actions">
        ${league.hill && html`<${Opponent} members=${members} />`}
        <button class=${player ? "" : "primary"} onClick=${tryIt}>Try it</button>
        ${
          player
            ? html`<button class="primary" disabled=${trying.sending} onClick=${() => attempting(() => trying.submit(tournament))}>${tournament ? `Enter ${tournament}` : "Submit"}</button>`
            : html`<a class="button" href=${doorway("register")} onClick=${() => draft.edit({})}>Register to ${tournament ? "enter" : "submit"}</a>`
        }
      </div>
    </header>
    <${Panes} name="bench" shares=${[35, 34, 31]}>
      ${code}${picture}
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

/** @param {Parameters<typeof Explained>[0]} props */
function Why(props) {
  useOwnSeat(props.seat);
  return html`<${Explained} ...${props} />`;
}
