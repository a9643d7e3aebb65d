// The text area, which is CodeMirror.

import { html } from "../lib/html.js";
import * as cm from "../vendor/codemirror.js";
import { useEffect, useLayoutEffect, useRef } from "../vendor/preact.js";
import { canRun, codeIn, languageSupport } from "./language.js";
import { margins, showHeat, showRunning } from "./margins.js";

/** @typedef {import("@codemirror/view").EditorView} View */

const THEME = cm.EditorView.theme(
  {
    "&": { height: "100%", color: "var(--text)" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6", fontVariantLigatures: "none" },
    ".cm-content": { padding: "10px 0" },
    // The rest of a wrapped line is indented, so that a comment does not look like code.
    ".cm-line": { paddingLeft: "calc(16ch + 6px)", textIndent: "-16ch" },
    ".cm-cursor": { borderLeftColor: "var(--text)" },
    ".cm-gutters": { background: "var(--ground)", color: "var(--faint)", border: "none" },
    ".cm-activeLine": { background: "var(--wash)" },
    ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
      background: "#56b4e944",
    },
    ".cm-tooltip": {
      background: "var(--raised)",
      color: "var(--text)",
      border: "1px solid var(--line)",
      borderRadius: "6px",
    },
    ".cm-tooltip code": { color: "var(--instruction)", fontFamily: "var(--mono)" },
    ".stops, .cm-lineNumbers": { cursor: "pointer" },
    ".stops": { width: "16px" },
    ".breakpoint": {
      width: "10px",
      height: "10px",
      margin: "5px 0 0 5px",
      borderRadius: "50%",
      background: "#e5484d",
    },
    ".cm-line.running": { background: "#f5a52440", boxShadow: "inset 3px 0 var(--orange)" },
    ".heat": {
      width: "5ch",
      paddingRight: "3px",
      height: "100%",
      color: "var(--text)",
      textAlign: "right",
      background: "color-mix(in srgb, var(--orange) calc(var(--heat) * 65%), transparent)",
    },
    // CodeMirror's own marks are data: images, which our policy forbids.
    ".cm-lintRange": { backgroundImage: "none", textDecoration: "underline wavy var(--alarm)" },
    ".cm-lintRange-warning": { backgroundImage: "none", textDecorationColor: "var(--gold)" },
    ".cm-lint-marker": {
      content: "normal",
      margin: "5px 0 0",
      scale: "0.7",
      borderRadius: "50%",
      background: "var(--alarm)",
    },
    ".cm-lint-marker-warning": { content: "normal", borderRadius: "0", background: "var(--gold)" },
    ".cm-diagnostic, .help": { maxWidth: "min(30rem, 80vw)", whiteSpace: "pre-wrap", padding: "6px 10px" },
  },
  { dark: true },
);

// Left to type over a selection itself, Chromium wraps the text in inline styles, which our policy forbids.
const TYPING_OVER = cm.EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: "input.type" });
    return true;
  },
});

/** Where a diagnostic lies. Its columns count characters, and CodeMirror's count UTF-16 units. @param {View} view @param {Wire.Diagnostic} fault */
function rangeOf({ state: { doc } }, { line, column, length }) {
  const { from, text } = doc.line(Math.max(1, Math.min(doc.lines, line)));
  const offset = (/** @type {number} */ count) => from + [...text].slice(0, count).join("").length;
  return { from: offset(column - 1), to: offset(column - 1 + length) };
}

/** @param {View} view @param {Wire.Diagnostic} fault */
export function reveal(view, fault) {
  const { from, to } = rangeOf(view, fault);
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  view.focus();
}

/**
 * @param {object} props
 * @param {{current: View | null}} props.view Is given the editor.
 * @param {string} props.source A change from outside is an edit, which can be undone.
 * @param {import("../parts/explanation.js").Heat[] | undefined} props.heat
 * @param {number | null} props.running The line that the debugger is at.
 * @param {Wire.Language} props.language
 * @param {Wire.Diagnostic[]} props.diagnostics
 * @param {(text: string) => void} props.onChange
 * @param {(line: string, word: string) => void} props.onCursor
 * @param {() => void} props.onRun
 */
export function Code(props) {
  const host = useRef(/** @type {HTMLElement | null} */ (null));
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const run = () => {
      latest.current.onRun();
      return true;
    };
    const watcher = cm.EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
      if (docChanged) latest.current.onChange(state.doc.toString());
      if (!docChanged && !selectionSet) return;
      const { head } = state.selection.main;
      const word = state.wordAt(head);
      latest.current.onCursor(state.doc.lineAt(head).text, word ? state.sliceDoc(word.from, word.to) : "");
    });
    // In a shadow root CodeMirror adopts its styles. Elsewhere it writes a <style>, which our policy forbids.
    const root = host.current?.attachShadow({ mode: "open" });
    const view = new cm.EditorView({
      root,
      parent: root,
      doc: props.source,
      extensions: [
        cm.keymap.of([
          { key: "Mod-Enter", run },
          ...cm.defaultKeymap,
          ...cm.historyKeymap,
          ...cm.lintKeymap,
          cm.indentWithTab,
        ]),
        cm.EditorView.contentAttributes.of({ "aria-label": "Source" }),
        cm.placeholder("Write here, or start from an example."),
        margins((line) => canRun(props.language, line)),
        cm.EditorView.lineWrapping,
        cm.lintGutter(),
        cm.history(),
        cm.drawSelection(),
        cm.highlightActiveLine(),
        cm.indentUnit.of("    "),
        languageSupport(props.language),
        THEME,
        TYPING_OVER,
        watcher,
      ],
    });
    props.view.current = view;
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const view = props.view.current;
    if (!view) return;
    const marks = props.diagnostics.map((fault) => ({
      ...rangeOf(view, fault),
      severity: fault.severity,
      message: `${fault.message} ${fault.mend}`,
      renderMessage: () => codeIn(`${fault.message} ${fault.mend}`),
    }));
    view.dispatch(cm.setDiagnostics(view.state, marks));
  }, [props.diagnostics]);

  useLayoutEffect(() => {
    const view = props.view.current;
    if (!view || view.state.doc.toString() === props.source) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: props.source } });
  }, [props.source]);
  useEffect(() => void (props.view.current && showHeat(props.view.current, props.heat ?? [])), [props.heat]);
  useEffect(
    () => void (props.view.current && showRunning(props.view.current, props.running)),
    [props.running],
  );

  return html`<div class="code" ref=${host}></div>`;
}
