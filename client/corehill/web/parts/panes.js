// Panes side by side, or one above another, with dividers that can be dragged. A phone stacks them.

import { html } from "../lib/html.js";
import { browser } from "../lib/storage.js";
import { useState } from "../vendor/preact.js";

const LEAST_SHARE = 12;
const KEY_STEP = 3;

/** @param {{name: string, shares: number[], upright?: boolean, children: import("../lib/html.js").Content[]}} props Shares are of 100. */
export function Panes({ name, shares: usual, upright = false, children }) {
  const [kept, setKept] = useState(() => browser.read(`panes.${name}`));
  /** @type {number[]} */
  const shares = kept?.length === usual.length ? kept : usual;

  /** @param {number[] | null} chosen */
  function choose(chosen) {
    setKept(chosen);
    browser.write(`panes.${name}`, chosen);
  }

  /** @param {number} after @param {number} amount */
  function shift(after, amount) {
    const moved = Math.max(LEAST_SHARE - shares[after], Math.min(shares[after + 1] - LEAST_SHARE, amount));
    choose(shares.map((share, at) => share + (at === after ? moved : at === after + 1 ? -moved : 0)));
  }

  /** @param {number} after */
  function divider(after) {
    const edge = shares.slice(0, after + 1).reduce((sum, share) => sum + share);
    /** @param {PointerEvent & {currentTarget: HTMLElement}} event */
    function dragged({ currentTarget, pointerId, clientX, clientY }) {
      const box = currentTarget.parentElement?.getBoundingClientRect();
      if (!box || !currentTarget.hasPointerCapture(pointerId)) return;
      shift(
        after,
        100 * (upright ? (clientY - box.top) / box.height : (clientX - box.left) / box.width) - edge,
      );
    }
    /** @param {PointerEvent & {currentTarget: HTMLElement}} event */
    function grabbed(event) {
      event.preventDefault();
      event.currentTarget.setPointerCapture(event.pointerId);
    }
    /** @param {KeyboardEvent} event */
    function pressed(event) {
      const way = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      shift(after, way * KEY_STEP);
    }
    return html`<div class="divider" role="separator" tabindex="0" aria-label="Resize" title="Drag to resize. Double-click to reset."
      aria-orientation=${upright ? "horizontal" : "vertical"} aria-valuenow=${Math.round(edge)}
      onPointerDown=${grabbed} onPointerMove=${dragged} onKeyDown=${pressed} onDblClick=${() => choose(null)}></div>`;
  }

  return html`<div class="panes ${upright ? "upright" : ""}" data-name=${name}>
    ${children.map((child, at) => [at > 0 && divider(at - 1), html`<div class="pane" style=${{ "--share": shares[at] }}>${child}</div>`])}
  </div>`;
}

/** Buttons that choose what a pane shows. @param {{label: string, options: string[], value: string, onPick: (option: string) => void}} props */
export const Switch = ({ label, options, value, onPick }) => html`
  <div class="switch" role="tablist" aria-label=${label}>
    ${options.map((option) => html`<button role="tab" aria-selected=${option === value} onClick=${() => onPick(option)}>${option}</button>`)}
  </div>`;
