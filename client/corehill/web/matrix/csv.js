// A whole matrix as a file.

import { BLOCK_SIDE } from "../lib/constants.js";
import { fetchBlock } from "./blocks.js";

/** Quoted, and so that a spreadsheet does not run it as a formula. @param {string} text */
const cell = (text) =>
  `"${text.replace(/^(?=\s*[=+@\uff1d\uff0b\uff0d\uff20-])/, "'").replaceAll('"', '""')}"`;

/**
 * The rounds that each row won against each column, which is headed by its entry's number.
 * @param {import("./blocks.js").Hill} hill
 * @param {Wire.Standing[]} members
 * @param {(share: number) => boolean} goOn Is told how far it is.
 */
export async function winsCsv(hill, members, goOn) {
  const ids = members.map((one) => one.entry ?? 0);
  const lines = members.map((one) => [
    `${one.entry},${cell(one.name)},${cell(one.author)},${cell(one.player)}`,
  ]);
  const sides = Math.ceil(ids.length / BLOCK_SIDE);
  /** @param {import("./blocks.js").Block} block @param {number} down */
  function add({ counts, width, height }, down) {
    for (let row = 0; row < height; row++)
      lines[down * BLOCK_SIDE + row].push(counts.subarray(row * width, (row + 1) * width).join());
  }
  let done = 0;
  for (let down = 0; down < sides; down++) {
    for (let across = down; across < sides; across++) {
      const block = await fetchBlock(hill, ids, { step: 1, down, across });
      add(block, down);
      if (across > down) add(block.mirrored(), across);
      if (!goOn(++done / ((sides * (sides + 1)) / 2))) return null;
    }
  }
  return [["entry,name,author,player", ...ids], ...lines].map((line) => `${line.join()}\n`).join("");
}
