// One gene cell at a hole: its stack, bottom first.

import { INK, panel, write } from "./paint.js";

const [BOX, GAP, ROWS] = [76, 8, 2];

/** @returns {import("./screen.js").Painter} */
export const cellPainter = () => ({
  panelled: true,
  size: (_, narrow) => [(narrow ? 4 : 7) * (BOX + GAP) + 2 * GAP, 44 + ROWS * 52],

  paint(context, { picture: { values }, width }) {
    const across = Math.floor(width / (BOX + GAP));
    /** @type {number[]} */
    const stack = values.stack.slice(-across * ROWS);
    write(context, `STACK, ${values.stack.length} DEEP`, 12, 20, { size: 11, colour: INK.dim });
    write(context, `FAILURES ${values.failures}`, width - 12, 20, {
      size: 11,
      colour: INK.dim,
      align: "right",
    });
    for (let at = 0; at < across * ROWS; at++) {
      const [x, y] = [12 + (at % across) * (BOX + GAP), 40 + Math.floor(at / across) * 52];
      const top = at === stack.length - 1;
      panel(context, top ? INK.lit : at < stack.length ? INK.line : INK.tile, [x, y, BOX, 44], 6);
      const colour = top ? INK.ground : INK.text;
      write(context, stack[at] ?? "", x + BOX / 2, y + 23, {
        size: 16,
        colour,
        align: "center",
        room: BOX - 8,
      });
    }
  },
});
