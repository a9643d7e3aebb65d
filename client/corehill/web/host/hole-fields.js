// Between a hole's settings and the flat fields of its form.

import { MAX_HOLE_EXAMPLES, MAX_HOLE_INPUTS } from "../lib/constants.js";

/** @typedef {Record<string, string>} Fields */

export const MOST_ROWS = Math.min(MAX_HOLE_INPUTS, MAX_HOLE_EXAMPLES);
export const INPUT = ["name", "min", "max", "shortest", "longest"];
export const EXAMPLE = ["input", "output"];

/** @param {string[]} row */
export const isFilled = (row) => row.some(Boolean);

/** The rows of a table of fields, blank ones too. @param {Fields} fields @param {string[]} columns */
export const rowsIn = (fields, columns) =>
  Array.from({ length: MOST_ROWS }, (_, row) =>
    columns.map((column) => fields[`${column} ${row}`]?.trim() ?? ""),
  );

/** @param {Fields} fields */
export const settingsIn = (fields) => ({
  inputs: rowsIn(fields, INPUT)
    .filter(isFilled)
    .map(([name, min, max, shortest, longest]) => ({
      name,
      min: Number(min),
      max: max ? Number(max) : undefined,
      length: shortest || longest ? [Number(shortest), Number(longest || shortest)] : undefined,
    })),
  answer: fields.answer,
  step_limit: Number(fields.step_limit),
  examples: rowsIn(fields, EXAMPLE)
    .filter(isFilled)
    .map(([input, output]) => ({ input, output })),
});

/** @param {unknown} value @returns {string} */
function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  return value instanceof Object ? `{ ${pairs(value).join(", ")} }` : JSON.stringify(value);
}

/** @param {object} table */
const pairs = (table) =>
  Object.entries(table)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = ${toml(value)}`);

/**
 * A saved hole as its form shows it. Whatever has no field of its own goes under `more`.
 * @param {Wire.WrittenHole} hole
 * @returns {Fields}
 */
export function fieldsOf({ game, title, statement, solution, settings }) {
  const {
    inputs = [],
    examples = [],
    answer,
    step_limit,
    ...rest
  } = /** @type {Record<string, any>} */ (settings);
  const isPlain = (/** @type {any} */ part) => !part.letters && !part.counted;
  /** @param {string[]} columns @param {unknown[][]} rows */
  const cells = (columns, rows) =>
    rows.flatMap((row, at) => columns.map((column, index) => [`${column} ${at}`, `${row[index] ?? ""}`]));
  const parts = inputs.every(isPlain) ? inputs : [];
  const more = Object.entries({ inputs: parts.length ? [] : inputs, ...rest }).filter(
    ([, value]) => value?.length !== 0,
  );
  return {
    game,
    title,
    statement,
    solution,
    answer,
    step_limit: `${step_limit}`,
    more: pairs(Object.fromEntries(more)).join("\n"),
    ...Object.fromEntries([
      ...cells(
        INPUT,
        parts.map((/** @type {any} */ one) => [one.name, one.min ?? 0, one.max, ...(one.length ?? [])]),
      ),
      ...cells(
        EXAMPLE,
        examples.map((/** @type {any} */ one) => [one.input, one.output]),
      ),
    ]),
  };
}
