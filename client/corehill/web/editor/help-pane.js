// The pane with the reference, the inspector, and who won each round.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { Empty } from "../parts/basics.js";
import { Switch } from "../parts/panes.js";
import { Inspector, Panels } from "../viewer/inspector.js";
import { Rounds } from "../viewer/rounds.js";
import { Reference } from "./help.js";

/** @typedef {import("./picture-pane.js").Shared} Props */

/** @param {Props} props */
const ReferenceTab = ({ game }) => html`<div class="inside"><${Reference} game=${game} /></div>`;

/** @param {Props} props */
function InsideTab({ game, task, selection, stream, debug }) {
  const [tab, place] = [selection.pictureTab.value, selection.place.value];
  const { view } = debug.shown.value;
  if (tab === "Debug" && view) {
    const watching = {
      chosen: view.watchpoints.map(({ text }) => text),
      set: debug.setWatchpoint.bind(debug),
    };
    return html`<${Panels} panels=${view.panels} moment=${`${view.step} ${view.place}`} watching=${watching} />`;
  }
  if (tab === "Replay" && stream && (place !== null || task?.format === "golf"))
    return html`<${Inspector} stream=${stream} place=${place ?? 0} />`;
  return html`<${Empty}>Pick a ${game.vocabulary.place.one} in the picture, or open the debugger.<//>`;
}

/** @param {Props} props */
function RoundsTab({ selection, result: { shown, replay }, stream }) {
  const detail = useQuery("get_match", shown?.match.provisional ? null : replay).data;
  return html`<div class="inside">
    ${
      detail && stream
        ? html`<${Rounds} detail=${detail} stream=${stream} onPick=${() => selection.showPicture("Replay")} />`
        : html`<${Empty}>An exact result shows who won each round.<//>`
    }
  </div>`;
}

const TABS = { Reference: ReferenceTab, Inside: InsideTab, Rounds: RoundsTab };

/** @param {Props} props */
export function HelpPane(props) {
  const { task, selection } = props;
  const tab = selection.helpTab.value;
  const show = (/** @type {typeof tab} */ chosen) => selection.showHelp(chosen);
  return html`<section class="box" aria-label="Help">
    <${Switch} label="Help" value=${tab} onPick=${show} options=${["Reference", "Inside", ...(task ? [] : ["Rounds"])]} />
    <${TABS[tab]} ...${props} />
  </section>`;
}
