// What the painters share.

import { colourOf, ownSeat, shapeOf } from "../lib/players.js";

/** @typedef {[number, number, number]} Rgb */

/** The grid of a machine whose values give it. @param {import("./stream.js").Picture} picture */
export const statedGrid = ({ values: { width, height } }) => ({
  places: width * height,
  columns: width,
  rows: height,
});

export const INK = {
  ground: "#080b10",
  tile: "#141a24",
  line: "#2a3342",
  dim: "#8f9bb0",
  text: "#ece8df",
  lit: "#ffd479",
};

/** @param {string} colour Such as `#f5a524`. @returns {Rgb} */
export function rgb(colour) {
  const value = Number.parseInt(colour.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** @param {Rgb} from @param {Rgb} to @param {number} share @returns {Rgb} */
export const mix = (from, to, share) => [
  from[0] + (to[0] - from[0]) * share,
  from[1] + (to[1] - from[1]) * share,
  from[2] + (to[2] - from[2]) * share,
];

const everyColour = () => Array.from({ length: 256 }, (_, owner) => rgb(colourOf(owner)));

/** Every owner's colour. */
export const OWNER_RGB = everyColour();
ownSeat.subscribe(() => Object.assign(OWNER_RGB, everyColour()));

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 * @param {[x: number, y: number, width: number, height: number]} box
 */
export function panel(context, colour, box, radius = 0) {
  context.fillStyle = colour;
  context.beginPath();
  context.roundRect(...box, radius);
  context.fill();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string | number} text
 * @param {number} x
 * @param {number} y
 * @param {{size?: number, colour?: string, align?: CanvasTextAlign, room?: number}} [style]
 */
export function write(context, text, x, y, { size = 12, colour = INK.text, align = "left", room } = {}) {
  context.font = `500 ${size}px "JetBrains Mono", monospace`;
  context.fillStyle = colour;
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillText(String(text), x, y, room);
}

/**
 * Fills a player's shape.
 * @param {CanvasRenderingContext2D} context
 * @param {number} owner
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function emblem(context, owner, x, y, radius) {
  context.save();
  context.transform(radius, 0, 0, radius, x, y);
  context.fill(shapeOf(owner));

  context.restore();
}

/** An image with one pixel for each word or site, which is then drawn enlarged. */
export class Bitmap {
  #canvas = document.createElement("canvas");
  #image = new ImageData(1, 1);

  /** @param {number} width @param {number} height */
  resize(width, height) {
    if (width === this.#image.width && height === this.#image.height) return;
    this.#image = new ImageData(width, height);
    [this.#canvas.width, this.#canvas.height] = [width, height];
  }

  /** @param {number} x @param {number} y @param {Rgb} colour */
  set(x, y, colour) {
    const { data, width } = this.#image;
    const at = 4 * (y * width + x);
    data[at] = colour[0];
    data[at + 1] = colour[1];
    data[at + 2] = colour[2];
    data[at + 3] = 255;
  }

  /** @param {CanvasRenderingContext2D} context @param {number} unit The side of a pixel. */
  draw(context, unit) {
    this.#canvas.getContext("2d")?.putImageData(this.#image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#canvas, 0, 0, this.#image.width * unit, this.#image.height * unit);
  }
}
