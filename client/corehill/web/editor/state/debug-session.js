// The debugger's state. The server runs the program, and each move says which run it is about.

import { asRefusal } from "../../lib/server.js";
import { signal } from "../../vendor/preact.js";

/** @typedef {Wire.Requests["debug"]["ask"]} Ask */
/** @typedef {NonNullable<Ask["move"]>} Move */
/** @typedef {Pick<Ask, "league" | "task" | "opponents" | "seat" | "round" | "input" | "seed">} Run */
/** @typedef {{view?: Wire.DebugView, source?: string, note?: string, error?: {message: string}}} Shown */

const FAR_MOVES = ["run", "run_back", "end"];

export class DebugSession {
  shown = signal(/** @type {Shown} */ ({}));

  #server;
  #readEditor;
  /** @type {Run | null} */
  #run = null;
  #source = "";
  /** @type {Wire.DebugView | undefined} */
  #view;
  /** Counts moves, because a later one interrupts a long run. */
  #turn = 0;
  /** Moves wait for one another, so that quick presses add up. */
  #queue = Promise.resolve();

  /**
   * @param {import("../../lib/server.js").Connection} server
   * @param {boolean} canFollow Whether stepping may keep to one place.
   * @param {() => {source: string, breakpoints: number[]}} readEditor
   */
  constructor(server, canFollow, readEditor) {
    this.#server = server;
    this.#readEditor = readEditor;
    this.canFollow = canFollow;
    this.follow = signal(canFollow);
  }

  /** @param {Run | null} run Null debugs nothing. */
  async load(run) {
    this.#run = run;
    this.shown.value = {};
    if (run) await this.move("start");
  }

  interrupt() {
    this.#turn++;
  }

  toggleFollow() {
    this.follow.value = !this.follow.value;
  }

  /** The line that runs next, if the debugger is in this very source. @param {string} source */
  lineIn(source) {
    const { view, source: debugged } = this.shown.value;
    return debugged === source && view?.cursor?.listing === view?.own ? (view?.cursor?.line ?? null) : null;
  }

  /** @param {Move} move @param {number} [place] */
  move(move, place) {
    const [run, turn] = [this.#run, ++this.#turn];
    this.#queue = this.#queue.then(() => (run ? this.#make(run, turn, move, place) : undefined));
    return this.#queue;
  }

  /** @param {Run} run @param {number} turn @param {Move} first @param {number} [picked] */
  async #make(run, turn, first, picked) {
    const { source: typed, breakpoints } = this.#readEditor();
    if (first === "start") [this.#source, this.#view] = [typed, undefined];
    else if (!this.#view) return;
    const source = this.#source;
    const far = FAR_MOVES.includes(first);
    // A breakpoint stops it wherever it is reached. Stepping then stays there.
    const follow = this.follow.value && !far && first !== "start";
    try {
      for (let move = first; ; move = "on") {
        const { step = 0, place } = this.#view ?? {};
        const asked = { ...run, source, step, move, breakpoints, place: picked ?? place, follow };
        const view = await this.#server.call("debug", asked);
        const stopped =
          far && view.cursor?.listing === view.own && breakpoints.includes(view.cursor.line ?? 0);
        this.#view = view;
        this.shown.value = { view, source, note: stopped && !view.busy ? "Breakpoint" : "" };
        if (!view.busy || turn !== this.#turn) break;
      }
    } catch (caught) {
      const view = this.#view && { ...this.#view, busy: false };
      this.shown.value = { view, source, error: asRefusal(caught) };
    }
  }
}
