// What the editor shows beside and under the code: breakpoints, the running line, and the heat strip.

import * as cm from "../vendor/codemirror.js";

/** @typedef {import("@codemirror/state").EditorState} State */
/** @typedef {import("@codemirror/view").EditorView} View */
/** @typedef {import("../parts/explanation.js").Heat} Heat */

class Mark extends cm.GutterMarker {
  /** @param {string} kind @param {Heat} [cost] */
  constructor(kind, cost) {
    super();
    this.kind = kind;
    this.cost = cost;
  }

  toDOM() {
    const mark = Object.assign(document.createElement("div"), { className: this.kind });
    if (this.cost) {
      Object.assign(mark, { textContent: this.cost.label, title: this.cost.title });
      mark.style.setProperty("--heat", String(this.cost.heat));
    }
    return mark;
  }
}

/**
 * Marks that stay with their lines as the text is edited, and the effect that replaces them all.
 * @template {import("@codemirror/state").RangeValue} T
 * @param {import("@codemirror/state").RangeSet<T>} none
 */
function marks(none) {
  /** @type {import("@codemirror/state").StateEffectType<typeof none>} */
  const replace = cm.StateEffect.define();
  const field = cm.StateField.define({
    create: () => none,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(replace))?.value ?? old.map(changes),
  });
  /** @param {View} view @param {Array<[line: number, mark: T]>} placed */
  function show(view, placed) {
    const { doc } = view.state;
    const ranges = placed
      .filter(([line]) => line <= doc.lines)
      .map(([line, mark]) => mark.range(doc.line(line).from));
    view.dispatch({ effects: replace.of(cm.RangeSet.of(ranges, true)) });
  }
  return { field, show };
}

const NO_MARKS = /** @type {import("@codemirror/state").RangeSet<Mark>} */ (cm.RangeSet.empty);
const [stops, costs, running] = [marks(NO_MARKS), marks(NO_MARKS), marks(cm.Decoration.none)];
const STOP = new Mark("breakpoint");
const LIT = cm.Decoration.line({ class: "running" });

/** @param {State} state */
export function breakpointsOf(state) {
  const lines = new Set();
  state
    .field(stops.field)
    .between(0, state.doc.length, (from) => void lines.add(state.doc.lineAt(from).number));
  return [...lines];
}

/** @param {View} view @param {Heat[]} heat */
export const showHeat = (view, heat) =>
  costs.show(
    view,
    heat.map((cost) => [cost.line, new Mark("heat", cost)]),
  );

/** @param {View} view @param {number | null} line */
export function showRunning(view, line) {
  running.show(view, line ? [[line, LIT]] : []);
  if (!line || line > view.state.doc.lines) return;
  // Only the editor scrolls: on a phone, the page stays at the debugger's buttons.
  const [{ top, bottom }, box] = [view.lineBlockAt(view.state.doc.line(line).from), view.scrollDOM];
  if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight - 20)
    box.scrollTop = top - box.clientHeight / 2;
}

/** @param {(line: string) => boolean} isCode A breakpoint on any other line moves down to one. */
export function margins(isCode) {
  /** @param {View} view @param {{from: number}} at */
  function toggle(view, { from }) {
    const { doc } = view.state;
    let line = doc.lineAt(from).number;
    const lines = breakpointsOf(view.state);
    while (line <= doc.lines && !lines.includes(line) && !isCode(doc.line(line).text)) line++;
    const chosen = lines.includes(line) ? lines.filter((one) => one !== line) : [...lines, line];
    stops.show(
      view,
      chosen.map((one) => [one, STOP]),
    );
    return true;
  }
  const domEventHandlers = { mousedown: toggle };
  return [
    stops.field,
    costs.field,
    running.field,
    cm.EditorView.decorations.from(running.field),
    cm.gutter({
      class: "stops",
      markers: (view) => view.state.field(stops.field),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    cm.lineNumbers({ domEventHandlers }),
    cm.gutter({ markers: (view) => view.state.field(costs.field) }),
    cm.keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main) }]),
  ];
}
