// Drawing a view of a matrix. Like every picture, it is dark in both colour schemes.

import { BLOCK_SIDE } from "../lib/constants.js";
import { spotsIn } from "./blocks.js";

/** @typedef {import("./blocks.js").Block} Block */
/** In CSS pixels: the margins for labels, and the side of the square. @typedef {{left: number, top: number, side: number}} Frame */
/** @typedef {{view: import("./view.js").View, step: number, pair: import("./view.js").Pair | null, members: Wire.Standing[], blocks: import("./blocks.js").Blocks}} Scene */

const EVEN = [42, 51, 66];
const WON = [245, 165, 36];
const LOST = [60, 150, 220];
const [GROUND, TEXT, DIM] = ["#080b10", "#ece8df", "#97a2b6"];
/** The sides of a cell, in pixels, from which it has room for a name, and for a number. */
const [NAMED_FROM, NUMBERED_FROM] = [12, 28];
const RANKS_APART = 44;

/** @type {WeakMap<Block, HTMLCanvasElement>} */
const images = new WeakMap();

/** A pixel for each pair. @param {Block} block */
function imageOf(block) {
  const kept = images.get(block);
  if (kept) return kept;
  const { width, height } = block;
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    const { wins, ties, losses } = block.at(0, at);
    const margin = (wins - losses) / (wins + ties + losses || 1);
    const end = margin > 0 ? WON : LOST;
    for (let part = 0; part < 3; part++)
      pixels.data[4 * at + part] =
        wins + ties + losses && EVEN[part] + (end[part] - EVEN[part]) * Math.abs(margin);
    pixels.data[4 * at + 3] = 255;
  }
  const image = Object.assign(document.createElement("canvas"), { width, height });
  image.getContext("2d")?.putImageData(pixels, 0, 0);
  images.set(block, image);
  return image;
}

/** @param {number} width Of the canvas, in CSS pixels. @returns {Frame} */
export function frameOf(width) {
  const left = width > 480 ? 140 : 40;
  return { left, top: 22, side: Math.max(1, width - left) };
}

/** The lines that are at least partly in sight. @param {number} start @param {number} span */
const linesIn = (start, span, every = 1) => {
  const first = Math.floor(start / every) * every;
  return Array.from(
    { length: Math.ceil((start + span - 1e-6 - first) / every) },
    (_, at) => first + at * every,
  );
};

/** @param {CanvasRenderingContext2D} pen @param {Scene} scene @param {number} side */
function paintCells(pen, { view, step, pair, members, blocks }, side) {
  const cell = side / view.span;
  const [across, down] = [view.x, view.y].map(
    (start) => (/** @type {number} */ line) => (line - start) * cell,
  );
  pen.imageSmoothingEnabled = false;
  // Coarser blocks stand in for those that are on their way.
  for (let coarse = 2 ** Math.ceil(Math.log2(members.length)); coarse >= step; coarse /= 2) {
    for (const spot of spotsIn(view, coarse)) {
      const block = blocks.get(spot);
      const [x, y] = [across(spot.across * BLOCK_SIDE * coarse), down(spot.down * BLOCK_SIDE * coarse)];
      if (block)
        pen.drawImage(imageOf(block), x, y, block.width * coarse * cell, block.height * coarse * cell);
    }
  }
  pen.textAlign = "center";
  for (const row of cell >= NUMBERED_FROM ? linesIn(view.y, view.span) : []) {
    for (const column of linesIn(view.x, view.span)) {
      const { wins = 0, ties = 0, losses = 0 } = blocks.tallyOf({ row, column }, 1) ?? {};
      pen.fillStyle = Math.abs(wins - losses) > 0.6 * (wins + ties + losses) ? GROUND : TEXT;
      if (wins + ties + losses) pen.fillText(`${wins}`, across(column + 0.5), down(row + 0.5), cell - 4);
    }
  }
  if (!pair) return;
  const [x, y, size] = [across(pair.column), down(pair.row), Math.max(1, cell * step)];
  pen.fillStyle = "#ffffff38";
  pen.fillRect(0, y, x, size);
  pen.fillRect(x, 0, size, y);
  pen.strokeStyle = "#fff";
  pen.lineWidth = 2;
  pen.strokeRect(x - 1, y - 1, size + 2, size + 2);
}

/** @param {CanvasRenderingContext2D} pen @param {Scene} scene @param {Frame} frame */
function paintLabels(pen, { view, pair, members }, { left, top, side }) {
  const cell = side / view.span;
  const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((one) => one * cell >= RANKS_APART) ?? 1000;
  /** @param {number} start @param {number} apart @param {(one: Wire.Standing, at: number, line: number) => void} label */
  function along(start, apart, label) {
    // Ranks count from 1, so the round ones are a line early.
    for (const line of new Set(linesIn(start, view.span + 1, apart).map((one) => Math.max(0, one - 1)))) {
      const at = (line + 0.5 - start) * cell;
      if (at >= 0 && at <= side && members[line]) label(members[line], at, line);
    }
  }
  pen.fillStyle = DIM;
  pen.textAlign = "center";
  along(view.x, cell >= NUMBERED_FROM ? 1 : every, (one, at) =>
    pen.fillText(`${one.rank}`, left + Math.min(at, side - 14), top / 2),
  );
  pen.beginPath();
  pen.rect(0, 0, left - 4, top + side);
  pen.clip();
  const named = cell >= NAMED_FROM && left > RANKS_APART;
  along(view.y, cell >= NAMED_FROM ? 1 : every, (one, at, line) => {
    const y = top + Math.min(at, side - 6);
    pen.fillStyle = line === pair?.row ? TEXT : DIM;
    pen.textAlign = "right";
    pen.fillText(`${one.rank}`, named ? 32 : left - 6, y);
    pen.textAlign = "left";
    if (named) pen.fillText(one.name, 38, y);
  });
}

/** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Frame} frame */
export function paint(canvas, scene, frame) {
  const { left, top, side } = frame;
  [canvas.width, canvas.height] = [left, top].map((margin) => Math.round((margin + side) * devicePixelRatio));
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '11px "Space Grotesk", sans-serif';
  pen.textBaseline = "middle";
  pen.save();
  pen.translate(left, top);
  pen.beginPath();
  pen.rect(0, 0, side, side);
  pen.clip();
  paintCells(pen, scene, side);
  pen.restore();
  paintLabels(pen, scene, frame);
}
