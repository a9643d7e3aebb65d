// The canvas: its size, when it is painted, and picking a place on it.

import { html } from "../lib/html.js";
import { vocabularyOf } from "../lib/machines.js";
import { ownSeat } from "../lib/players.js";
import { useEffect, useLayoutEffect, useRef, useState } from "../vendor/preact.js";

/** @typedef {import("./stream.js").Picture} Picture */
/** @typedef {{places: number, columns: number, rows: number, line?: boolean}} Grid A `line` is folded into rows. */
/** @typedef {Array<[swatch: string, meaning: string, colour?: string, symbol?: string]>} Legend */
/**
 * @typedef {object} Scene What a painter is given. It paints in units of its own, each `scale` pixels long.
 * @property {Picture} picture
 * @property {Wire.Vocabulary} vocabulary
 * @property {number} width
 * @property {number} scale
 * @property {string} layer
 */
/**
 * @typedef {object} Painter One machine's drawing.
 * @property {(picture: Picture, narrow: boolean) => [number, number]} size
 * @property {(context: CanvasRenderingContext2D, scene: Scene) => void} paint What stands still in a frame.
 * @property {(context: CanvasRenderingContext2D, scene: Scene, phase: number) => void} [animate] What moves over it.
 * @property {boolean} [pixelled] Whether a unit must be a whole number of pixels.
 * @property {(picture: Picture) => Grid} [grid] The places that can be picked.
 * @property {boolean} [panelled] Whether the machine's panels go under the picture.
 * @property {(picture: Picture) => string} [output] A solution's answer, if that is not the value `output`.
 * @property {(picture: Picture, layer: string) => Legend} [legend]
 * @property {(picture: Picture) => string[]} [layers]
 * @property {(picture: Picture) => number} [stride] The ticks in one press of Step.
 */

const NARROW = 480;
const BEAT_MS = 450;
const SHORTEST_PAINT_MS = 30;
const RESTING_PHASE = 0.5;
const MOVES = { ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0] };

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {HTMLCanvasElement} canvas @param {number} width @param {number} height @param {number} scale */
function prepare(canvas, width, height, scale) {
  const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.setTransform(scale, 0, 0, scale, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

/**
 * @param {object} props
 * @param {Picture} props.picture
 * @param {Painter} props.painter
 * @param {string} props.layer
 * @param {number | null} props.place
 * @param {(place: number | null) => void} props.onPick
 */
export function Screen({ picture, painter, layer, place, onPick }) {
  const still = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const moving = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const vocabulary = vocabularyOf(picture.match.game);
  const [room, setRoom] = useState(0);
  const [width, height] = painter.size(picture, room < NARROW);
  const { places = 0, columns = 0, rows = 0, line = false } = painter.grid?.(picture) ?? {};

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setRoom(entry.contentRect.width));
    if (still.current) observer.observe(still.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const [below, above] = [still.current, moving.current];
    if (!room || !below || !above) return;
    const exact = (room * Math.min(2, devicePixelRatio)) / width;
    const scale = painter.pixelled ? Math.ceil(exact - 0.05) : exact;
    const scene = { picture, vocabulary, width, layer, scale };
    painter.paint(prepare(below, width, height, scene.scale), scene);
    const { paused, tick, length } = picture.frame;
    const resting = paused || tick >= length || calm.matches || !painter.animate;
    const since = performance.now();
    let [request, paintedAt] = [0, 0];
    const animate = () => {
      const now = performance.now();
      if (now - paintedAt >= SHORTEST_PAINT_MS) {
        paintedAt = now;
        const context = prepare(above, width, height, scene.scale);
        painter.animate?.(context, scene, resting ? RESTING_PHASE : (now / BEAT_MS) % 1);
      }
      if (!resting && now - since < BEAT_MS) request = requestAnimationFrame(animate);
    };
    animate();
    return () => cancelAnimationFrame(request);
  }, [picture, vocabulary, painter, layer, room, ownSeat.value]);

  /** @param {MouseEvent} event */
  function clicked(event) {
    const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
    const x = Math.min(columns - 1, Math.floor(((event.clientX - box.left) / box.width) * columns));
    const y = Math.min(rows - 1, Math.floor(((event.clientY - box.top) / box.height) * rows));
    const picked = Math.max(0, y) * columns + Math.max(0, x);
    if (picked === place || picked >= places) return onPick(null);
    onPick(picked);
    // On a phone the inspector opens below the fold.
    requestAnimationFrame(() => document.querySelector(".inspector")?.scrollIntoView({ block: "nearest" }));
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const move = MOVES[/** @type {keyof typeof MOVES} */ (event.key)];
    if (event.key === "Escape") onPick(null);
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (place === null) return onPick(0);
    if (line && move[0]) return onPick((place + move[0] + places) % places);
    const [x, y] = [(place % columns) + move[0], Math.floor(place / columns) + move[1]];
    onPick(Math.min(places - 1, ((y + rows) % rows) * columns + ((x + columns) % columns)));
  }

  const manners = columns
    ? {
        tabindex: 0,
        role: "application",
        "aria-label": "The grid. Arrow keys choose a place to inspect.",
        onClick: clicked,
        onKeyDown: pressed,
      }
    : { role: "img", "aria-label": "The machine as it runs" };
  const marker = place !== null && {
    left: `${(100 * ((place % columns) + 0.5)) / columns}%`,
    top: `${(100 * (Math.floor(place / columns) + 0.5)) / rows}%`,
    width: `${100 / columns}%`,
    height: `${100 / rows}%`,
  };
  return html`
    <div class="frame"><div class="screen" ...${manners} style=${{ aspectRatio: `${width} / ${height}`, "--shape": width / height, "--columns": columns }}>
      <canvas ref=${still}></canvas><canvas ref=${moving}></canvas>
      ${marker && html`<span class="marker" style=${marker}></span>`}
    </div></div>`;
}
