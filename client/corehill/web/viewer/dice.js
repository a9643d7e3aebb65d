// The dice computer as it would lie on a table: registers, the pad of letters, and 36 cells of four dice.

import { colourOf } from "../lib/players.js";
import { INK, panel, write } from "./paint.js";

const FACES = 6;
/** Each face's pips, on a grid of three by three. */
const PIPS = [[4], [2, 6], [2, 4, 6], [0, 2, 6, 8], [0, 2, 4, 6, 8], [0, 2, 3, 5, 6, 8]];
const TOP = 144;

/** @param {number} value */
const spelled = (value) => `${Math.floor(value / FACES) + 1}${(value % FACES) + 1}`;

/** @param {CanvasRenderingContext2D} context @param {number} value @param {number} x @param {number} y @param {number} side @param {string} colour */
function pair(context, value, x, y, side, colour) {
  const isBlank = value >= FACES * FACES;
  [Math.floor(value / FACES), value % FACES].forEach((face, die) => {
    const left = x + die * side * 1.1;
    panel(context, isBlank ? "#1b2230" : colour, [left, y, side, side], side / 5);
    context.fillStyle = INK.ground;
    for (const pip of isBlank ? [] : PIPS[face]) {
      context.beginPath();
      const [across, down] = [0.25 + 0.25 * (pip % 3), 0.25 + 0.25 * Math.floor(pip / 3)];
      context.arc(left + side * across, y + side * down, side * 0.095, 0, 2 * Math.PI);
      context.fill();
    }
  });
}

/** @param {boolean} narrow */
const cellHeight = (narrow) => (narrow ? 80 : 70);

/** @returns {import("./screen.js").Painter} */
export const dicePainter = () => ({
  size: (_, narrow) => [narrow ? 380 : 640, TOP + FACES * cellHeight(narrow) + 8],

  paint(context, { picture: { planes, values }, vocabulary: { alphabet }, width }) {
    const narrow = width < 640;
    const pitch = (width - 20) / FACES;
    const registerPitch = (pitch * 4) / 3;
    ["pc", "aa", "xx"].forEach((name, index) => {
      const [x, side] = [12 + index * registerPitch, narrow ? 28 : 46];
      const centred = /** @type {const} */ ({ colour: INK.dim, align: "center" });
      const middle = x + registerPitch / 2 - 2;
      panel(context, INK.tile, [x, 12, registerPitch - 4, 122], 8);
      write(context, name.toUpperCase(), middle, 31, centred);
      pair(
        context,
        values[name],
        middle - side * 1.05,
        73 - side / 2,
        side,
        name === "pc" ? INK.lit : INK.text,
      );
      write(
        context,
        name === "pc" ? spelled(values.pc) : `=${values[name]} ${alphabet.charAt(values[name])}`,
        middle,
        116,
        centred,
      );
    });

    const [padLeft, padPitch] = [12 + 4 * pitch, (2 * pitch - 16) / FACES];
    panel(context, INK.tile, [padLeft, 12, 2 * pitch - 4, 122], 8);
    [...alphabet].forEach((letter, value) => {
      const [x, y] = [padLeft + 6 + (value % FACES) * padPitch, 16 + Math.floor(value / FACES) * 19];
      const held = value === values.aa;
      if (held) panel(context, INK.lit, [x, y, padPitch, 19], 4);
      write(context, letter, x + padPitch / 2, y + 10, {
        colour: held ? INK.ground : INK.dim,
        align: "center",
      });
    });

    const height = cellHeight(narrow);
    for (let cell = 0; cell < FACES * FACES; cell++) {
      const [x, y] = [12 + (cell % FACES) * pitch, TOP + Math.floor(cell / FACES) * height];
      const current = cell === values.pc;
      const side = narrow ? 19 : 20;
      panel(context, current ? "#4a3d20" : INK.tile, [x, y, pitch - 4, height - 4], 6);
      write(context, spelled(cell), x + 5, y + 10, { size: 9, colour: current ? INK.lit : INK.dim });
      pair(
        context,
        planes.memory[2 * cell],
        x + (narrow ? 8 : 5),
        y + 19,
        side,
        current ? INK.lit : INK.text,
      );
      pair(
        context,
        planes.memory[2 * cell + 1],
        x + (narrow ? 8 : 52),
        y + (narrow ? 40 : 19),
        side,
        colourOf(1),
      );
      write(context, values.listing[cell], x + 5, y + height - (narrow ? 12 : 16), {
        size: narrow ? 9 : 11,
        room: pitch - 12,
      });
    }
  },
});
