// Numbers, times and the protocol's codes, as people read them.

import { labeller } from "./labels.js";
import { machineNamed } from "./machines.js";

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const relative = new Intl.RelativeTimeFormat("en", { style: "short" });

/** @type {Array<[Intl.RelativeTimeFormatUnit, number]>} */
const UNITS = [
  ["year", 31_557_600],
  ["month", 2_629_800],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

/** @param {number | null | undefined} value */
export const number = (value) => (value === null || value === undefined ? "–" : whole.format(value));

const MOST_DECIMALS = 9;

/** A way to write scores with the fewest decimals that tell them apart. @param {number[]} given */
export function toldApart(given) {
  const scores = [...new Set(given)];
  let decimals = 0;
  const written = (/** @type {number} */ score) =>
    score.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  while (decimals < MOST_DECIMALS && new Set(scores.map(written)).size < scores.length) decimals++;
  return written;
}

/** @param {number} value */
export const compact = (value) => short.format(value);

/** @param {number} count @param {string} noun */
export const counted = (count, noun, plural = `${noun}s`) =>
  `${number(count)} ${count === 1 ? noun : plural}`;

/** A score on a hill. @param {number} score @param {unknown} ranking */
export const scoreInWords = (score, ranking) =>
  ranking === "points" ? counted(score, "point") : `a ${ranking} score of ${number(score)}`;

/** @param {string} code Such as `set_aside` or `round-robin`. */
export const spoken = (code) => code.replace(/[_-]/g, " ");

/** @param {string} code */
export const titled = (code) => spoken(code).replace(/^./, (first) => first.toUpperCase());

/** @param {string} game */
export const machine = (game) => machineNamed(game)?.title ?? titled(game);

/** @param {number} seconds Since 1970. */
export function ago(seconds) {
  const distance = seconds - Date.now() / 1000;
  const unit = UNITS.find(([, length]) => Math.abs(distance) >= length);
  if (unit) return relative.format(Math.trunc(distance / unit[1]), unit[0]);
  return distance > 5 ? "in under a minute" : "just now";
}

/** @param {number} seconds Since 1970. */
export const moment = (seconds) =>
  new Date(seconds * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** @param {Wire.MatchInfo} match @param {ReturnType<typeof labeller>} [label] For one of a list. */
export const versus = (match, label = labeller(match.seats)) => match.seats.map(label).join(" vs ");
