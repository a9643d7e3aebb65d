// A general painter for any machine, and special ones for some. No other file names a machine.

import { cellPainter } from "./cell.js";
import { coresPainter } from "./cores.js";
import { dicePainter } from "./dice.js";
import { dishPainter } from "./dish.js";
import { placesPainter } from "./places.js";
import { tlePainter } from "./tle.js";

/** By game, or by game and mode where a mode looks different. */
const SPECIAL = new Map([
  ["cores", coresPainter],
  ["genes", dishPainter],
  ["genes golf", cellPainter],
  ["tle", tlePainter],
  ["dice", dicePainter],
]);

/** What makes the picture's painter. A machine without a grid has none. @param {import("./stream.js").Picture} picture */
export const painterFor = ({ match: { game, mode }, planes }) =>
  SPECIAL.get(`${game} ${mode}`) ?? SPECIAL.get(game) ?? (planes.owner?.length ? placesPainter : undefined);
