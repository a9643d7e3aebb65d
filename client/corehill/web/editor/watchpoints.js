// Setting and clearing the debugger's watchpoints. The machine says which there are.

import { html, withValue } from "../lib/html.js";
import { useState } from "../vendor/preact.js";

/** @param {{session: import("./state/debug-session.js").DebugSession, view: Wire.DebugView}} props */
export function Watchpoints({ session, view }) {
  const [typed, setTyped] = useState("");
  const { watchpoints, offers, watch_kinds: kinds } = view;
  if (!kinds.length) return null;
  const chosen = new Set(watchpoints.map((one) => one.text));
  const listed = new Map([...offers, ...watchpoints].map(({ text, label }) => [text, label]));
  const hasRows = view.panels.some(({ rows }) => rows.some((row) => row.watch));
  /** @param {SubmitEvent} event */
  async function add(event) {
    event.preventDefault();
    await session.setWatchpoint(typed.trim(), true);
    if (!session.shown.value.error) setTyped("");
  }
  return html`<form class="toolbar watchpoints" aria-label="Watchpoints" onSubmit=${add}>
    <span class="label">Stop when</span>
    ${[...listed].map(
      ([text, label]) =>
        html`<button type="button" key=${text} aria-pressed=${chosen.has(text)} onClick=${() => session.setWatchpoint(text, !chosen.has(text))}>${label}</button>`,
    )}
    ${
      hasRows &&
      html`<input aria-label="Another watchpoint" value=${typed} onInput=${withValue(setTyped)} required maxlength="100"
        placeholder="Pick a row under Inside, or type ${kinds[0]}" autocapitalize="off" spellcheck=${false} enterkeyhint="done" />`
    }
  </form>`;
}
