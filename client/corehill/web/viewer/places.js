// Any machine with an `owner` plane, drawn as docs/contributors/snapshots.md says.
// The snapshot comes from a plug-in, so whatever does not follow that page is left out.

import { NOBODY } from "../lib/players.js";
import { Bitmap, emblem, INK, mix, OWNER_RGB, panel, rgb, write } from "./paint.js";

/** @typedef {import("./stream.js").Picture} Picture */
/** @typedef {import("./paint.js").Rgb} Rgb */

const MAX_MARKS = 8;
const OWNERS = "owner";
const LONGEST_SINGLE_ROW = 16;
/** A grid that is longer than this, and so many times as long as it is broad, is folded like a line. */
const [LONGEST_STRIP, THINNEST] = [64, 8];
/** The fewest pixels to a place at which it is a tile with a shape, and at which its mark is written too. */
const [TILE_PIXELS, LETTERED_PIXELS] = [14, 30];
const SMALLEST_MARK_PIXELS = 6;
const TILE = rgb(INK.tile);
const WHITE = rgb("#ffffff");

/** @param {Picture} picture @returns {import("./screen.js").Grid} */
function gridOf({ planes, values: { width } }) {
  const places = planes.owner.length;
  if (Number.isInteger(width) && width > 0) {
    const [columns, rows] = [Math.min(width, places), Math.ceil(places / width)];
    const [long, short] = [Math.max(columns, rows), Math.min(columns, rows)];
    if (long <= Math.max(LONGEST_STRIP, THINNEST * short)) return { places, columns, rows };
  }
  // A round number of columns makes an address easy to find.
  const side = Math.sqrt(places * 1.5);
  const unit = side < 20 ? 4 : 10;
  const columns = places <= LONGEST_SINGLE_ROW ? places : unit * Math.round(side / unit);
  return { places, columns, rows: Math.ceil(places / columns), line: true };
}

/** @param {Picture} picture @returns {string[][]} Each mark's character and meaning. */
const marksOf = ({ values: { marks } }) =>
  (Array.isArray(marks) ? marks.slice(0, MAX_MARKS) : []).map((pair) => {
    const [symbol, meaning] = Array.isArray(pair) ? pair : [];
    const single = typeof symbol === "string" && [...symbol].length === 1;
    return [single ? symbol : "•", typeof meaning === "string" ? meaning : "?"];
  });

/** @param {Picture} picture @param {string} name */
const planeOf = ({ planes }, name) =>
  planes[name] instanceof Uint8Array && planes[name].length === planes.owner.length ? planes[name] : null;

/** @param {Picture} picture @returns {Map<string, number>} The byte that means full, by plane. */
const gaugesOf = (picture) =>
  new Map(
    Object.entries(picture.values.gauges ?? {}).filter(
      ([name, full]) => name !== OWNERS && planeOf(picture, name) && Number.isInteger(full) && full > 0,
    ),
  );

/**
 * Later marks are brighter, and the last is pale as well.
 * @param {number} owner
 * @param {number} mark
 * @param {number} marks
 */
function shade(owner, mark, marks) {
  const unmarked = owner === NOBODY ? 0 : marks ? 0.35 : 0.75;
  const colour = mix(TILE, OWNER_RGB[owner], unmarked + ((1 - unmarked) * mark) / (marks || 1));
  return mark > 1 && mark === marks ? mix(colour, WHITE, 0.45) : colour;
}

/** @param {Rgb} colour */
const css = (colour) => `rgb(${colour.map(Math.round).join(" ")})`;

/** @returns {import("./screen.js").Painter} */
export function placesPainter() {
  const bitmap = new Bitmap();
  return {
    pixelled: true,
    grid: gridOf,
    size(picture) {
      const { columns, rows } = gridOf(picture);
      return [columns, rows];
    },
    layers: (picture) => (gaugesOf(picture).size ? [OWNERS, ...gaugesOf(picture).keys()] : []),
    legend(picture, layer) {
      const [marks, full] = [marksOf(picture), gaugesOf(picture).get(layer)];
      if (full) return [["shade", `brightest at ${full}`]];
      /** @type {import("./screen.js").Legend} */
      const legend = marks.map(([symbol, meaning], at) => [
        "shade",
        meaning,
        css(shade(0, at + 1, marks.length)),
        symbol,
      ]);
      if (planeOf(picture, "activity")) legend.push(["active", "active"]);
      return legend;
    },

    paint(context, { picture, layer, scale }) {
      const { places, columns, rows } = gridOf(picture);
      const [owners, marks, full] = [picture.planes.owner, marksOf(picture), gaugesOf(picture).get(layer)];
      const [marked, active, gauge] = ["mark", "activity", layer].map((name) => planeOf(picture, name));
      const pixels = scale / Math.min(2, devicePixelRatio);
      bitmap.resize(columns, rows);
      for (let place = 0; place < places; place++) {
        const [x, y, owner] = [place % columns, Math.floor(place / columns), owners[place]];
        const mark = Math.min(marked?.[place] ?? 0, marks.length);
        const colour =
          full && gauge
            ? mix(TILE, OWNER_RGB[owner], Math.min(1, gauge[place] / full))
            : shade(owner, mark, marks.length);
        const flashing = !full && active?.[place];
        if (pixels < TILE_PIXELS) {
          bitmap.set(x, y, flashing ? mix(colour, WHITE, 0.6) : colour);
          continue;
        }
        if (flashing) panel(context, "#fff", [x + 0.01, y + 0.01, 0.98, 0.98], 0.15);
        panel(context, css(colour), [x + 0.06, y + 0.06, 0.88, 0.88], 0.1);
        const lettered = pixels >= LETTERED_PIXELS;
        const ink = colour[0] + colour[1] + colour[2] > 300 ? INK.ground : INK.text;
        context.fillStyle = ink;
        if (owner !== NOBODY) emblem(context, owner, x + 0.5, y + 0.5, lettered ? 0.15 : 0.22);
        if (lettered && mark) {
          // Text is measured in pixels, since browsers round a font smaller than one.
          context.save();
          context.resetTransform();
          const style = /** @type {const} */ ({ size: 0.26 * scale, colour: ink, align: "center" });
          write(context, marks[mark - 1][0], (x + 0.78) * scale, (y + 0.23) * scale, style);
          context.restore();
        }
      }
      if (pixels < TILE_PIXELS) bitmap.draw(context, 1);
    },

    /** Where places are specks, those with the last mark are drawn larger. */
    animate(context, { picture, layer, scale }) {
      const [marked, last] = [planeOf(picture, "mark"), marksOf(picture).length];
      const side = (SMALLEST_MARK_PIXELS * Math.min(2, devicePixelRatio)) / scale;
      if (!marked || last < 2 || side <= 1 || gaugesOf(picture).has(layer)) return;
      const { columns } = gridOf(picture);
      for (let place = marked.indexOf(last); place >= 0; place = marked.indexOf(last, place + 1)) {
        const [x, y] = [(place % columns) + 0.5, Math.floor(place / columns) + 0.5];
        context.fillStyle = css(shade(picture.planes.owner[place], last, last));
        context.fillRect(x - side / 2, y - side / 2, side, side);
      }
    },
  };
}
