// Reading a snapshot's values. They come from a plug-in, so any may be missing or of another type.

/** @typedef {import("./stream.js").Picture} Picture */

const LONGEST_TEXT = 2000;

/** Null for anything but a text, a number or a list of those. A long one keeps its end. @param {unknown} value */
export function textOf(value) {
  const items = Array.isArray(value) ? value : [value];
  if (!items.every((item) => ["string", "number", "boolean"].includes(typeof item))) return null;
  const text = items.join(" ");
  return text.length > LONGEST_TEXT ? `…${text.slice(-LONGEST_TEXT)}` : text;
}

/**
 * The run's measures. Samples come only now and then, so a value of the same name is fresher.
 * @param {Picture} picture
 * @returns {Record<string, number[]>}
 */
export const figuresOf = ({ values, history }) =>
  Object.fromEntries(
    Object.entries({ score: [], ...history.at(-1)?.measures }).map(([name, sampled]) => {
      const now = values[name === "score" ? "scores" : name];
      return [name, Array.isArray(now) && now.length && now.every(Number.isFinite) ? now : sampled];
    }),
  );
