// A hill's results, fetched a square block at a time.

import { BLOCK_SIDE } from "../lib/constants.js";
import { asRefusal, server } from "../lib/server.js";
import { unzlibSync } from "../vendor/codecs.js";

/** @typedef {{league: string, season: number}} Hill */
/** @typedef {{wins: number, ties: number, losses: number}} Tally */
/** A block of every `step`th warrior, the `down`th from the top and the `across`th from the left. @typedef {{step: number, down: number, across: number}} Spot */

const BLOCKS_KEPT = 40;

export class Block {
  /** @param {number} height @param {number} width @param {Uint32Array} counts As the server sends them. */
  constructor(height, width, counts) {
    this.height = height;
    this.width = width;
    this.counts = counts;
  }

  /** @param {number} row @param {number} column @returns {Tally} */
  at(row, column) {
    const { counts, width, height } = this;
    const at = row * width + column;
    return { wins: counts[at], ties: counts[width * height + at], losses: counts[2 * width * height + at] };
  }

  /** The same duels from the other side. */
  mirrored() {
    const { counts, width, height } = this;
    const turned = new Uint32Array(counts.length);
    for (let plane = 0; plane < 3; plane++)
      for (let row = 0; row < height; row++)
        for (let column = 0; column < width; column++)
          turned[((2 - plane) * width + column) * height + row] =
            counts[(plane * height + row) * width + column];
    return new Block(width, height, turned);
  }
}

/** Waits out a rate limit. @param {Hill} hill @param {number[]} ids @param {Spot} spot @returns {Promise<Block>} */
export async function fetchBlock(hill, ids, { step, down, across }) {
  const [rows, columns] = [down, across].map((at) =>
    ids.slice(at * BLOCK_SIDE * step, (at + 1) * BLOCK_SIDE * step).filter((_, index) => index % step === 0),
  );
  for (;;) {
    try {
      const { counts } = await server.call("get_matrix_block", { ...hill, rows, columns });
      return new Block(rows.length, columns.length, new Uint32Array(unzlibSync(counts).slice().buffer));
    } catch (caught) {
      const { retryAfter } = asRefusal(caught);
      if (!retryAfter) throw caught;
      await new Promise((resume) => setTimeout(resume, 1000 * retryAfter));
    }
  }
}

/** @param {Spot} spot */
const keyOf = ({ step, down, across }) => `${step} ${down} ${across}`;

/** The blocks that were looked at lately. One is fetched at a time, and only while it is in sight. */
export class Blocks {
  /** @type {Map<string, Block>} */
  #kept = new Map();
  /** @type {Spot[]} */
  #wanted = [];
  #busy = false;
  #fetch;
  #tell;

  /** @param {Hill} hill @param {number[]} ids Best first. @param {(error?: import("../lib/server.js").Refusal) => void} tell */
  constructor(hill, ids, tell) {
    this.#fetch = (/** @type {Spot} */ spot) => fetchBlock(hill, ids, spot);
    this.#tell = tell;
  }

  /** @param {Spot} spot */
  get(spot) {
    const block = this.#kept.get(keyOf(spot));
    if (block) this.#keep(spot, block);
    return block;
  }

  /** @param {import("./view.js").Pair} pair @param {number} step */
  tallyOf({ row, column }, step) {
    if (row % step || column % step) return undefined;
    const [down, across] = [row, column].map((at) => Math.floor(at / step / BLOCK_SIDE));
    return this.get({ step, down, across })?.at((row / step) % BLOCK_SIDE, (column / step) % BLOCK_SIDE);
  }

  /** @param {Spot[]} spots */
  async want(spots) {
    this.#wanted = spots;
    if (this.#busy) return;
    this.#busy = true;
    try {
      for (let spot = this.#missing(); spot; spot = this.#missing()) {
        const block = await this.#fetch(spot);
        // A hill of melees, whose results are not mirrored, is too small to have a second block.
        if (spot.down !== spot.across)
          this.#keep({ ...spot, down: spot.across, across: spot.down }, block.mirrored());
        this.#keep(spot, block);
        this.#tell();
      }
    } catch (caught) {
      this.#tell(asRefusal(caught));
    }
    this.#busy = false;
  }

  #missing() {
    return this.#wanted.find((spot) => !this.get(spot));
  }

  /** @param {Spot} spot @param {Block} block */
  #keep(spot, block) {
    this.#kept.delete(keyOf(spot));
    this.#kept.set(keyOf(spot), block);
    if (this.#kept.size > BLOCKS_KEPT) this.#kept.delete([...this.#kept.keys()][0]);
  }
}

/** @param {import("./view.js").View} view @param {number} step @returns {Spot[]} */
export function spotsIn({ x, y, span }, step) {
  const [downs, acrosses] = [y, x].map((start) => {
    const [first, last] = [start, start + span - 1e-6].map((at) => Math.floor(at / step / BLOCK_SIDE));
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return downs.flatMap((down) => acrosses.map((across) => ({ step, down, across })));
}
