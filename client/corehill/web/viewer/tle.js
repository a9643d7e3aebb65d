// The TLE computer as a front panel: the display, the slots, and a row of lamps for each instruction.

import { colourOf } from "../lib/players.js";
import { INK, panel, write } from "./paint.js";

const [TOP, ROW_HEIGHT, FEWEST_ROWS] = [196, 24, 6];

/** @param {import("./stream.js").Picture} picture */
const rowBits = ({ planes, values }) => planes.rows.length / values.listing.length;

/** @param {import("./stream.js").Picture} picture */
function rowsShown(picture) {
  const lastUsed = Math.floor(picture.planes.rows.lastIndexOf(1) / rowBits(picture));
  return Math.max(FEWEST_ROWS, lastUsed + 1, picture.values.row + 1);
}

/** @param {CanvasRenderingContext2D} context @param {number} byte @param {number} x @param {number} y @param {number} pitch @param {string} colour */
function lamps(context, byte, x, y, pitch, colour) {
  for (let bit = 0; bit < 8; bit++) {
    const side = pitch * 0.78;
    panel(context, byte & (128 >> bit) ? colour : INK.line, [x + bit * pitch, y, side, side], side / 4);
  }
}

/** @returns {import("./screen.js").Painter} */
export const tlePainter = () => ({
  output: ({ values }) => values.display.join(" "),
  size: (picture, narrow) => [narrow ? 380 : 640, TOP + rowsShown(picture) * ROW_HEIGHT + 12],

  paint(context, { picture, vocabulary, width }) {
    const { planes, values } = picture;
    const narrow = width < 640;
    const shown = values.display.at(-1);
    panel(context, INK.tile, [12, 12, width - 24, 84], 8);
    write(context, "DISPLAY", 26, 30, { size: 10, colour: INK.dim });
    lamps(context, shown ?? 0, 26, narrow ? 50 : 46, narrow ? 28 : 44, INK.lit);
    write(context, shown ?? "–", width - 28, 58, { size: 52, colour: INK.lit, align: "right" });

    const pitch = (width - 20) / planes.slots.length;
    planes.slots.forEach((value, slot) => {
      const x = 12 + slot * pitch;
      const middle = x + (pitch - 4) / 2;
      panel(context, INK.tile, [x, 106, pitch - 4, 74], 6);
      write(context, `s${slot}`, middle, 120, { size: 10, colour: INK.dim, align: "center" });
      write(context, value, middle, 143, {
        size: narrow ? 16 : 22,
        colour: value ? INK.text : INK.dim,
        align: "center",
      });
      lamps(context, value, x + 5, 163, (pitch - 13) / 8, colourOf(1));
    });

    const lamp = narrow ? 7 : 14;
    for (let row = 0; row < rowsShown(picture); row++) {
      const [y, current] = [TOP + (row + 0.5) * ROW_HEIGHT, row === values.row];
      if (current) panel(context, "#ffd47922", [12, y - ROW_HEIGHT / 2, width - 24, ROW_HEIGHT], 5);
      write(context, row, 34, y, { size: 11, colour: current ? INK.lit : INK.dim, align: "right" });
      let [x, bit] = [44, row * rowBits(picture)];
      for (const [, bits] of vocabulary.bit_fields) {
        for (const lit of planes.rows.subarray(bit, bit + bits)) {
          panel(context, lit ? (current ? INK.lit : colourOf(0)) : INK.line, [x, y - 5.5, lamp * 0.8, 11], 2);
          x += lamp;
        }
        x += lamp * 0.4;
        bit += bits;
      }
      const colour = current ? INK.text : INK.dim;
      write(context, values.listing[row], x + 4, y + 1, {
        size: narrow ? 10 : 12,
        colour,
        room: width - x - 20,
      });
    }
  },
});
