// The debugger. The server runs the program, and each move says which run it is about.

import { html, withValue } from "../lib/html.js";
import { useKeys } from "../lib/keys.js";
import { useVocabulary } from "../lib/machines.js";
import { useOwnSeat } from "../lib/players.js";
import { asRefusal, server } from "../lib/server.js";
import { number } from "../lib/words.js";
import { facts, Problem } from "../parts/basics.js";
import { unzlibSync } from "../vendor/codecs.js";
import { useEffect, useMemo, useRef, useState } from "../vendor/preact.js";
import { IconButton } from "../viewer/controls.js";
import { Scoreboard } from "../viewer/scores.js";
import { textOf } from "../viewer/values.js";
import { useCanvas } from "../viewer/viewer.js";

/** @typedef {Wire.Requests["debug"]["ask"]} Ask */
/** @typedef {Pick<Ask, "league" | "task" | "opponents" | "seat" | "round" | "input" | "seed">} Run */

/**
 * @param {Run | null} run Null debugs nothing.
 * @param {boolean} canFollow Whether stepping may keep to one place.
 * @param {() => {source: string, breakpoints: number[]}} editor
 */
export function useDebugger(run, canFollow, editor) {
  const [state, setState] = useState(
    /** @type {{view?: Wire.DebugView, source?: string, note?: string, error?: {message: string}}} */ ({}),
  );
  const [follow, setFollow] = useState(canFollow);
  // Moves wait for one another, so that quick presses add up.
  const session = useRef({ view: state.view, source: "", turn: 0, queue: Promise.resolve() }).current;

  /** @param {NonNullable<Ask["move"]>} first @param {number} [picked] */
  function move(first, picked) {
    const turn = ++session.turn;
    session.queue = session.queue.then(async () => {
      const { source, breakpoints } = editor();
      if (first === "start") [session.source, session.view] = [source, undefined];
      if (!run || (first !== "start" && !session.view)) return;
      const far = ["run", "run_back", "end"].includes(first);
      try {
        for (let move = first; ; move = "on") {
          const { step = 0, place } = session.view ?? {};
          // A breakpoint stops it wherever it is reached. Stepping then stays there.
          const asked = {
            step,
            move,
            breakpoints,
            place: picked ?? place,
            follow: follow && !far && first !== "start",
          };
          const view = await server.call("debug", { ...run, source: session.source, ...asked });
          const stopped =
            far && view.cursor?.listing === view.own && breakpoints.includes(view.cursor.line ?? 0);
          session.view = view;
          const interrupted = view.busy && turn !== session.turn;
          setState({ view, source: session.source, note: stopped && !view.busy ? "Breakpoint" : "" });
          if (!view.busy || interrupted) break;
        }
      } catch (caught) {
        setState({
          view: session.view && { ...session.view, busy: false },
          source: session.source,
          error: asRefusal(caught),
        });
      }
    });
  }

  useEffect(() => {
    setState({});
    if (run) move("start");
    return () => void session.turn++;
  }, [JSON.stringify(run)]);

  return { ...state, move, canFollow, follow, setFollow };
}

/** @typedef {ReturnType<typeof useDebugger>} Debugging */

/** As a replay would have it, for the painters. @param {Wire.DebugView} view @param {string} game @param {string} mode */
function pictureOf({ planes, values, names, step }, game, mode) {
  const seats = names.map((name) => ({ entry: null, name, player: "(guest)" }));
  const unpacked = Object.entries(planes).map(([name, packed]) => [name, unzlibSync(packed)]);
  const frame = { key: true, tick: step, length: Infinity, paused: true };
  const picture = {
    match: { game, mode, seats },
    caption: "",
    frame,
    planes: Object.fromEntries(unpacked),
    values,
    history: [],
  };
  return /** @type {import("../viewer/stream.js").Picture} */ (/** @type {unknown} */ (picture));
}

/** @param {{debugging: Debugging, view: Wire.DebugView, game: string, mode: string, children: import("../lib/html.js").Content}} props */
function Paused({ debugging: { move, canFollow, follow, setFollow, note }, view, game, mode, children }) {
  const picture = useMemo(() => pictureOf(view, game, mode), [view]);
  const { places, draw } = useCanvas(picture);
  const words = useVocabulary(game);
  useOwnSeat(view.own);
  useKeys({
    ",": () => move("back"),
    ".": () => move("step"),
    n: () => move("line"),
    c: () => move("run"),
    C: () => move("run_back"),
    r: () => move("start"),
  });
  const { cursor } = view;
  const whose =
    !cursor || cursor.listing === view.own
      ? ""
      : `${mode === "battle" ? view.names[cursor.listing] : "another listing"}, `;
  const state = cursor
    ? html`Next: <code>${cursor.instruction}</code> <span class="dim">(<bdi>${whose}</bdi>${cursor.line ? `line ${cursor.line}` : "not from a source"})</span>`
    : "Finished.";
  const registers = Object.entries(view.registers).filter(([name]) => !name.endsWith("sha256"));
  return html`
    ${mode === "battle" && html`<div class="over"><${Scoreboard} picture=${picture} /></div>`}
    <div class="stage">
      ${draw(view.place, (place) => move("look", place ?? view.place))}
      <p class="position" role="status">
        ${note && html`<b>${note}.</b> `}${view.busy ? "Running…" : state}<span class="clock">step ${number(view.step)}</span>
      </p>
      <div class="controls">
        <${IconButton} icon="back" label="Step back" shortcut="," onClick=${() => move("back")} />
        <${IconButton} icon="on" label="Step" shortcut="." onClick=${() => move("step")} />
        <button title="To the next line (n)" onClick=${() => move("line")}>Line</button>
        ${view.busy ? html`<button class="primary" onClick=${() => move("look")}>Stop</button>` : html`<button class="primary" title="To a breakpoint, or the end (c)" onClick=${() => move("run")}>Run</button>`}
        <button title="Back to a breakpoint, or the start (C)" onClick=${() => move("run_back")}>Run back</button>
        <button title="From the start, with the code as it is now (r)" onClick=${() => move("start")}>Restart</button>
      </div>
    </div>
    <div class="under">
      <div class="toolbar">
        ${children}
        ${canFollow && places > 1 && html`<label><input type="checkbox" checked=${follow} onChange=${() => setFollow(!follow)} /> Step in one ${words.place.one} only</label>`}
      </div>
      ${mode !== "battle" && facts(Object.fromEntries(registers.map(([name, value]) => [name, textOf(value)])))}
    </div>`;
}

/** @param {{debugging: Debugging, game: string, mode: string, stale: boolean, rounds: number, round: number, onRound: (round: number) => void}} props */
export const Debugger = ({ debugging, game, mode, stale, rounds, round, onRound }) => html`
  <section class="viewer upright" aria-label="Debugger" data-step=${debugging.view?.step}>
    <${Problem} error=${debugging.error} />
    ${stale && html`<p class="stale" role="status">This runs the code as it was. <button onClick=${() => debugging.move("start")}>Load the new code</button></p>`}
    <div class="theatre">
      ${
        debugging.view
          ? html`<${Paused} debugging=${debugging} view=${debugging.view} game=${game} mode=${mode}>
              ${
                rounds > 1 &&
                html`<select aria-label="Round" value=${`${round}`} onChange=${withValue((value) => onRound(Number(value)))}>
                  ${Array.from({ length: rounds }, (_, index) => html`<option value=${`${index}`}>Round ${index + 1}</option>`)}
                </select>`
              }
            <//>`
          : !debugging.error &&
            html`<div class="stage"><p class="blank" role="status">Loading the debugger…</p></div>`
      }
    </div>
  </section>`;
