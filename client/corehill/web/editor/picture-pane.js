// The pane that shows the program at work: its replay, its explanation, or the debugger.

import { html } from "../lib/html.js";
import { useOwnSeat } from "../lib/players.js";
import { Empty } from "../parts/basics.js";
import { Explained } from "../parts/explanation.js";
import { Switch } from "../parts/panes.js";
import { GivenInput } from "../viewer/given.js";
import { Viewer } from "../viewer/viewer.js";
import { Debugger } from "./debugger.js";

/** @typedef {import("./state/selection.js").PictureTab} PictureTab */
/**
 * @typedef {object} Shared What both this pane and the help pane are given.
 * @property {Wire.GameInfo} game
 * @property {Wire.TaskInfo} [task]
 * @property {import("./state/selection.js").Selection} selection
 * @property {import("./state/result.js").Result} result
 * @property {import("../viewer/stream.js").Stream | null} stream
 * @property {import("./state/debug-session.js").DebugSession} debug
 */
/**
 * @typedef {Shared & {
 *   source: string,
 *   input: ReturnType<typeof import("./hooks.js").useInput>,
 *   explanation: import("../lib/query.js").Query<Wire.Explanation>,
 * }} Props
 */

/** @param {Props & {seat: number}} props */
function Why({ game, selection, stream, explanation, seat }) {
  useOwnSeat(seat);
  /** @param {number} round @param {number} tick @param {number} [place] */
  function showMoment(round, tick, place) {
    stream?.steer({ round, tick, paused: true });
    selection.showPicture("Replay");
    if (place !== undefined) selection.inspect(place);
  }
  return html`<div class="inside">
    <${Explained} query=${explanation} game=${game.name} seat=${seat} round=${selection.explainedRound.value}
      onRound=${(/** @type {number | undefined} */ round) => selection.explainRound(round)} onMoment=${showMoment} />
  </div>`;
}

/** @param {Props} props */
function OpenTab(props) {
  const { game, task, selection, result, stream, debug, source } = props;
  const tab = selection.pictureTab.value;
  if (tab === "Debug") {
    return html`<${Debugger} session=${debug} game=${game.name} mode=${task?.format ?? "battle"} source=${source}
      round=${selection.debuggedRound.value} onRound=${(/** @type {number} */ round) => selection.debugRound(round)} />`;
  }
  if (tab === "Why" && result.shown) return html`<${Why} ...${props} seat=${result.shown.seat} />`;
  if (tab === "Replay" && stream) {
    const pick = (/** @type {number | null} */ place) => selection.inspect(place);
    return html`<${Viewer} stream=${stream} seat=${result.shown?.seat} picking=${{ place: selection.place.value, pick }} />`;
  }
  return html`<${Empty}>Press <b>Try it</b> to see your program ${task ? "run" : "fight"} here.<//>`;
}

/** @param {Props} props */
export function PicturePane(props) {
  const { game, task, selection, stream, input, explanation } = props;
  const tab = selection.pictureTab.value;
  const tabs = ["Replay", ...(game.explains && !task ? ["Why"] : []), ...(game.debugs ? ["Debug"] : [])];
  const show = (/** @type {PictureTab} */ chosen) =>
    selection.showPicture(chosen, explanation.data?.ground.round ?? stream?.picture.value?.frame.round);
  const takesInput = task?.format === "golf" && (stream || tab === "Debug");
  return html`<section class="box" aria-label="Picture">
    <${Switch} label="Picture" value=${tab} onPick=${show} options=${tabs} />
    ${takesInput && html`<${GivenInput} ...${input} example=${task.examples[0]?.input} />`}
    <${OpenTab} ...${props} />
  </section>`;
}
