// The debugger's state. The server runs the program, and each move says which run it is about.

import { asRefusal } from "../../lib/server.js";
import { signal } from "../../vendor/preact.js";

/** @typedef {Wire.Requests["debug"]["ask"]} Ask */
/** @typedef {NonNullable<Ask["move"]>} Move */
/** @typedef {Pick<Ask, "league" | "task" | "opponents" | "seat" | "round" | "input" | "seed">} Run */
/** @typedef {{view?: Wire.DebugView, source?: string, note?: string, error?: {message: string}}} Shown */

/** @typedef {{text: string, wanted: boolean}} Change Of a watchpoint. */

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
  /** They outlast a run, but not its league. @type {string[]} */
  #watchpoints = [];
  #league = "";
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
    if (run && run.league !== this.#league) [this.#league, this.#watchpoints] = [run.league, []];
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
    return this.#enqueue(move, place);
  }

  /** One that the server refuses is not kept. @param {string} text @param {boolean} wanted */
  setWatchpoint(text, wanted) {
    return this.#enqueue("look", undefined, { text, wanted });
  }

  /** @param {Move} move @param {number} [place] @param {Change} [change] */
  #enqueue(move, place, change) {
    const [run, turn] = [this.#run, ++this.#turn];
    this.#queue = this.#queue.then(() => (run ? this.#make(run, turn, move, place, change) : undefined));
    return this.#queue;
  }

  /** @param {Run} run @param {number} turn @param {Move} first @param {number} [picked] @param {Change} [change] */
  async #make(run, turn, first, picked, change) {
    const { source: typed, breakpoints } = this.#readEditor();
    if (first === "start") [this.#source, this.#view] = [typed, undefined];
    else if (!this.#view) return;
    const source = this.#source;
    const far = FAR_MOVES.includes(first);
    // A breakpoint stops it wherever it is reached. Stepping then stays there.
    const follow = this.follow.value && !far && first !== "start";
    const watchpoints = this.#watchpoints.filter((text) => text !== change?.text);
    if (change?.wanted) watchpoints.push(change.text);
    try {
      for (let move = first; ; move = "on") {
        const { step = 0, place } = this.#view ?? {};
        const asked = {
          ...run,
          source,
          step,
          move,
          breakpoints,
          watchpoints,
          place: picked ?? place,
          follow,
        };
        const view = await this.#server.call("debug", asked);
        const stopped =
          far && view.cursor?.listing === view.own && breakpoints.includes(view.cursor.line ?? 0);
        this.#view = view;
        this.#watchpoints = view.watchpoints.map(({ text }) => text);
        this.shown.value = { view, source, note: stopped && !view.busy ? "Breakpoint" : "" };
        if (!view.busy || turn !== this.#turn) break;
      }
    } catch (caught) {
      const view = this.#view && { ...this.#view, busy: false };
      this.shown.value = { view, source, error: asRefusal(caught) };
    }
  }
}
