// A matrix as a picture, which zooms and pans by mouse, touch and keyboard.

import { html } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { Refusal, server } from "../lib/server.js";
import { number } from "../lib/words.js";
import { Problem, tally } from "../parts/basics.js";
import { credited } from "../parts/warriors.js";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "../vendor/preact.js";
import { Blocks, spotsIn } from "./blocks.js";
import { frameOf, paint } from "./painter.js";
import { fitted, pairAt, parsed, showing, stepOf, within, written, zoomed } from "./view.js";

/** @typedef {import("./view.js").Pair} Pair */

/** A pointer that moves further, in pixels, is dragging. */
const SLIP = 6;
const SPAN_AROUND_ONE = 40;
const ADDRESS_MS = 400;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/** The view in the address, or else the neighbours of the warrior that it names. @param {number[]} ids */
function firstView(ids) {
  const line = ids.indexOf(numberParam("entry") ?? -1);
  const corner = line - SPAN_AROUND_ONE / 2;
  if (param("at") || line < 0) return parsed(param("at"), ids.length);
  return fitted({ x: corner, y: corner, span: SPAN_AROUND_ONE }, ids.length);
}

/** The middle of some pointers, and how far apart the first two are. @param {number[][]} places */
function grip([one, other = one]) {
  const middle = [(one[0] + other[0]) / 2, (one[1] + other[1]) / 2];
  return { middle, apart: Math.hypot(one[0] - other[0], one[1] - other[1]) };
}

/** @param {{hill: import("./blocks.js").Hill, members: Wire.Standing[], children: import("../lib/html.js").Content}} props */
export function MatrixPicture({ hill, members, children }) {
  const ids = useMemo(() => members.map((one) => one.entry ?? 0), [members]);
  const count = ids.length;
  const canvas = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const pointers = useRef({ at: /** @type {Map<number, number[]>} */ (new Map()), moved: 0 }).current;
  const [width, setWidth] = useState(0);
  const [wished, setView] = useState(() => firstView(ids));
  const [chosen, setPair] = useState(() => {
    const line = ids.indexOf(numberParam("entry") ?? -1);
    return line < 0 ? null : /** @type {Pair} */ ({ row: line, column: line ? line - 1 : 1 });
  });
  const [arrival, setArrival] = useState(/** @type {{error?: Refusal}} */ ({}));
  const opening = useAction();
  const blocks = useMemo(() => new Blocks(hill, ids, (error) => setArrival({ error })), [ids.join()]);
  const [view, frame] = [fitted(wished, count), frameOf(width)];
  const step = stepOf(view, frame.side);
  const pair = chosen && Math.max(chosen.row, chosen.column) < count ? chosen : null;
  const result = pair && blocks.tallyOf(pair, step);
  const [spots, at] = [spotsIn(view, step), view.span < count ? written(view) : null];
  const remember = () => go(amended({ at, entry: null }), { replace: true });

  useLayoutEffect(() => {
    const watcher = new ResizeObserver(([seen]) =>
      requestAnimationFrame(() => setWidth(seen.contentRect.width)),
    );
    if (canvas.current) watcher.observe(canvas.current);
    return () => watcher.disconnect();
  }, []);
  useEffect(() => {
    if (width) blocks.want(spots);
    return () => void blocks.want([]);
  }, [blocks, width > 0, JSON.stringify(spots), server.link.value.session]);
  useLayoutEffect(() => {
    const draw = () => canvas.current && paint(canvas.current, { view, step, pair, members, blocks }, frame);
    const asked = requestAnimationFrame(draw);
    return () => cancelAnimationFrame(asked);
  });
  useLayoutEffect(() => {
    const timer = setTimeout(remember, ADDRESS_MS);
    return () => clearTimeout(timer);
  }, [at]);

  /** @param {Pair} duel */
  const open = ({ row, column }) =>
    row !== column &&
    opening.run(async () => {
      const { cells } = await server.call("get_matrix", { ...hill, entries: [ids[row], ids[column]] });
      const match = (cells[0]?.[1] ?? cells[1]?.[0])?.match;
      if (!match)
        throw new Refusal({ code: "not_found", message: "The hill has no match of these two now." });
      if (!canvas.current) return;
      remember();
      go(`/matches/${match}`);
    });
  /** @param {MouseEvent} event */
  function placeOf({ clientX, clientY }) {
    const { x = 0, y = 0 } = canvas.current?.getBoundingClientRect() ?? {};
    return [(clientX - x - frame.left) / frame.side, (clientY - y - frame.top) / frame.side];
  }
  /** Around the chosen pair, if that is in sight. @param {number} factor */
  function zoom(factor) {
    const place = pair && [(pair.column + 0.5 - view.x) / view.span, (pair.row + 0.5 - view.y) / view.span];
    setView(zoomed(view, count, factor, place && pairAt(view, 1, place) ? place : [0, 0]));
  }
  const showAll = () => setView(parsed(undefined, count));

  const handlers = {
    onPointerDown(/** @type {PointerEvent} */ event) {
      if (event.button) return;
      if (!pointers.at.size) pointers.moved = 0;
      pointers.at.set(event.pointerId, placeOf(event));
      canvas.current?.setPointerCapture(event.pointerId);
    },
    onPointerMove(/** @type {PointerEvent} */ event) {
      if (!pointers.at.has(event.pointerId)) return setPair(pairAt(view, step, placeOf(event)) ?? pair);
      const before = grip([...pointers.at.values()]);
      const after = grip([...pointers.at.set(event.pointerId, placeOf(event)).values()]);
      const [across, down] = [0, 1].map((axis) => before.middle[axis] - after.middle[axis]);
      pointers.moved += pointers.at.size > 1 ? SLIP : Math.hypot(across, down) * frame.side;
      setView((last) => {
        const { x, y, span } = fitted(last, count);
        const dragged = { x: x + across * span, y: y + down * span, span };
        return zoomed(
          dragged,
          count,
          before.apart && after.apart ? after.apart / before.apart : 1,
          after.middle,
        );
      });
    },
    onPointerUp(/** @type {PointerEvent} */ event) {
      const under = pointers.at.delete(event.pointerId) && pairAt(view, step, placeOf(event));
      if (!under || pointers.at.size || pointers.moved >= SLIP) return;
      // A finger cannot hover, so its first tap only names the pair.
      if (event.pointerType === "mouse" || (under.row === pair?.row && under.column === pair.column))
        open(under);
      setPair(under);
    },
    onPointerCancel: (/** @type {PointerEvent} */ event) => pointers.at.delete(event.pointerId),
    onWheel(/** @type {WheelEvent} */ event) {
      if (event.deltaY > 0 && view.span === count && !event.ctrlKey) return;
      event.preventDefault();
      const factor = 2 ** within(-event.deltaY / (event.deltaMode ? 6 : event.ctrlKey ? 60 : 240), -1, 1);
      const place = placeOf(event);
      setView((last) => zoomed(fitted(last, count), count, factor, place));
    },
    onKeyDown(/** @type {KeyboardEvent} */ event) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const arrow = ARROWS[event.key];
      if (arrow) {
        const from = pair ?? { row: Math.ceil(view.y), column: Math.ceil(view.x) };
        const [row, column] = [from.row, from.column].map((line, axis) => {
          const to = within(line + arrow[axis] * step * (event.shiftKey ? 10 : 1), 0, count - 1);
          return to - (to % step);
        });
        setPair({ row, column });
        setView(showing(view, { row, column }));
      } else if (event.key === "+" || event.key === "=") zoom(2);
      else if (event.key === "-") zoom(0.5);
      else if (event.key === "0") showAll();
      else if (event.key === "Enter" && pair) open(pair);
      else return;
      event.preventDefault();
    },
  };

  const named = (/** @type {number} */ line) =>
    html`<span class="dim">${number(members[line].rank)}.</span> ${credited(members[line])}`;
  return html`<div class="matrix">
    <div class="matrix-frame">
      <canvas ref=${canvas} tabindex="0" role="application" aria-label="The matrix" aria-describedby="matrix-help"
        aria-busy=${!width || spots.some((spot) => !blocks.get(spot))} ...${handlers}></canvas>
    </div>
    <div>
      <div class="card pair" role="status">
        ${!pair && html`<p class="dim">Point at a pair, or tap it, to see who they are.</p>`}
        ${pair && html`<p>${named(pair.row)}</p>`}
        ${
          pair &&
          pair.row !== pair.column &&
          html`<p><span class="dim">against</span> ${named(pair.column)}</p>
          <p class="actions">${result && tally(result)}<button onClick=${() => open(pair)}>Open the match</button></p>`
        }
      </div>
      <${Problem} error=${opening.error ?? (arrival.error?.code === "lost" ? null : arrival.error)} />
      <p class="actions">
        <button onClick=${() => zoom(2)}>Zoom in</button>
        <button onClick=${() => zoom(0.5)}>Zoom out</button>
        <button onClick=${showAll}>Show all</button>
      </p>
      <p class="dim">
        The best are at the top and on the left. Orange is where the row's warrior won more rounds than it lost, and blue where it
        lost more. Zoom in to see the rounds that it won.${step > 1 && ` At this size one warrior in ${step} is drawn.`}
      </p>
      <p class="dim" id="matrix-help">
        Scroll or pinch to zoom, and drag to move. Keys: the arrows choose a pair, ten at a time with Shift. + and − zoom, 0 shows
        all, and Enter opens the match.
      </p>
      ${children}
    </div>
  </div>`;
}
