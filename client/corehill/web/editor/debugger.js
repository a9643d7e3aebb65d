// The debugger's picture and controls.

import { html, withValue } from "../lib/html.js";
import { useKeys } from "../lib/keys.js";
import { vocabularyOf } from "../lib/machines.js";
import { useOwnSeat } from "../lib/players.js";
import { number } from "../lib/words.js";
import { facts, Problem } from "../parts/basics.js";
import { Compiling } from "../parts/compiling.js";
import { unzlibSync } from "../vendor/codecs.js";
import { useMemo } from "../vendor/preact.js";
import { IconButton } from "../viewer/controls.js";
import { Scoreboard } from "../viewer/scores.js";
import { textOf } from "../viewer/values.js";
import { useCanvas } from "../viewer/viewer.js";
import { Watchpoints } from "./watchpoints.js";

/** @typedef {import("./state/debug-session.js").DebugSession} DebugSession */

/** As a replay would have it, for the painters. @param {Wire.DebugView} view @param {string} game @param {string} mode */
function pictureOf({ planes, values, names, step, cursor }, game, mode) {
  const seats = names.map((name) => ({ entry: null, name, player: "" }));
  const unpacked = Object.entries(planes).map(([name, packed]) => [name, unzlibSync(packed)]);
  const frame = { key: true, tick: step, length: cursor ? Infinity : step, paused: true };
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

/** @param {{session: DebugSession, view: Wire.DebugView, game: string, mode: string, children: import("../lib/html.js").Content}} props */
function Paused({ session, view, game, mode, children }) {
  const move = session.move.bind(session);
  const { note } = session.shown.value;
  const picture = useMemo(() => pictureOf(view, game, mode), [view]);
  const { places, draw } = useCanvas(picture);
  const words = vocabularyOf(game);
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
        ${view.triggered.map((text) => html`<b class="triggered">${text.split("`").map((part, at) => (at % 2 ? html`<code>${part}</code>` : part))}</b>`)}
        ${note && html`<b>${note}.</b> `}${view.busy ? "Running…" : state}<span class="clock">step ${number(view.step)}</span>
      </p>
      <div class="controls">
        <${IconButton} icon="back" label="Step back" shortcut="," onClick=${() => move("back")} />
        <${IconButton} icon="on" label="Step" shortcut="." onClick=${() => move("step")} />
        <button title="To the next line (n)" onClick=${() => move("line")}>Line</button>
        ${view.busy ? html`<button class="primary" onClick=${() => move("look")}>Stop</button>` : html`<button class="primary" title="To a breakpoint, a watchpoint or the end (c)" onClick=${() => move("run")}>Run</button>`}
        <button title="Back to a breakpoint, a watchpoint or the start (C)" onClick=${() => move("run_back")}>Run back</button>
        <button title="From the start, with the code as it is now (r)" onClick=${() => move("start")}>Restart</button>
      </div>
    </div>
    <div class="under">
      <div class="toolbar">
        ${children}
        ${session.canFollow && places > 1 && html`<label><input type="checkbox" checked=${session.follow.value} onChange=${() => session.toggleFollow()} /> Step in one ${words.place.one} only</label>`}
      </div>
      <${Watchpoints} session=${session} view=${view} />
      ${mode !== "battle" && facts(Object.fromEntries(registers.map(([name, value]) => [name, textOf(value)])))}
    </div>`;
}

/** @param {{session: DebugSession, game: string, mode: string, source: string, round: number, onRound: (round: number) => void}} props */
export function Debugger({ session, game, mode, source, round, onRound }) {
  const { view, error, source: debugged = source } = session.shown.value;
  const stale = debugged !== source;
  return html`<section class="viewer upright" aria-label="Debugger" data-step=${view?.step}>
    <${Problem} error=${error} />
    ${stale && html`<p class="stale" role="status">This runs the code as it was. <button onClick=${() => session.move("start")}>Load the new code</button></p>`}
    <div class="theatre">
      ${
        view
          ? html`<${Paused} session=${session} view=${view} game=${game} mode=${mode}>
              ${
                view.rounds > 1 &&
                html`<select aria-label="Round" value=${`${round}`} onChange=${withValue((value) => onRound(Number(value)))}>
                  ${Array.from({ length: view.rounds }, (_, index) => html`<option value=${`${index}`}>Round ${index + 1}</option>`)}
                </select>`
              }
            <//>`
          : !error &&
            html`<div class="stage"><p class="blank" role="status">Loading the debugger…<${Compiling} /></p></div>`
      }
    </div>
  </section>`;
}
