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

/** @param {unknown} value @returns {number[] | null} */
const numbersIn = (value) =>
  Array.isArray(value) && value.length && value.every(Number.isFinite) ? value : null;

/**
 * The run's measures. Samples come only now and then, so a value of the same name is fresher.
 * @param {Picture} picture
 * @returns {Record<string, number[]>}
 */
export const figuresOf = ({ values, history }) =>
  Object.fromEntries(
    Object.entries({ score: [], ...history.at(-1)?.measures }).map(([name, sampled]) => {
      return [name, numbersIn(values[name === "score" ? "scores" : name]) ?? sampled];
    }),
  );

/**
 * Who is ahead: by the measure that the machine declares while a round runs, and by the score at its end.
 * @param {Picture} picture
 * @param {Pick<Wire.Vocabulary, "lead" | "lives">} vocabulary
 */
export function leadOf(picture, { lead, lives }) {
  const { frame, values } = picture;
  const measures = figuresOf(picture);
  // The debugger's pictures have no samples.
  const figuresNamed = (/** @type {string} */ name) => measures[name] ?? numbersIn(values[name]) ?? [];
  const over = frame.tick >= frame.length;
  const measure = !over && figuresNamed(lead).length ? lead : "score";
  const figures = figuresNamed(measure);
  const out = figures.map((_, seat) => !over && figuresNamed(lives)[seat] === 0);
  const best = Math.max(...figures.filter((_, seat) => !out[seat]));
  // Bars of a stand-in for the score divide one whole, so that level sides do not both look like winners.
  const whole =
    measure === "score" ? best : figures.reduce((sum, figure, seat) => sum + (out[seat] ? 0 : figure), 0);
  return {
    measure,
    figures,
    out,
    shares: figures.map((figure, seat) => (out[seat] ? 0 : Math.max(0, figure) / Math.max(1, whole))),
    /** One seat has won the round, and several have tied. */
    winners: over && figures.length > 1 ? [...figures.keys()].filter((seat) => figures[seat] === best) : [],
  };
}
