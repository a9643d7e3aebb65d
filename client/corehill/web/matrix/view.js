// Which part of a square matrix is in sight. Lengths are in cells, and places in the picture go from 0 to 1.

/** @typedef {{x: number, y: number, span: number}} View */
/** @typedef {{row: number, column: number}} Pair */

const CLOSEST_SPAN = 8;

/** @param {number} value @param {number} least @param {number} most */
export const within = (value, least, most) => Math.max(least, Math.min(most, value));

/** The nearest view that shows nothing beyond the matrix. @param {View} view @param {number} count */
export function fitted({ x, y, span: wanted }, count) {
  const span = within(wanted, Math.min(CLOSEST_SPAN, count), count);
  return { x: within(x, 0, count - span), y: within(y, 0, count - span), span };
}

/**
 * What is at the place stays there.
 * @param {View} view @param {number} count @param {number} factor @param {number[]} place
 */
export function zoomed(view, count, factor, [across, down]) {
  const { span } = fitted({ ...view, span: view.span / factor }, count);
  const less = view.span - span;
  return fitted({ x: view.x + across * less, y: view.y + down * less, span }, count);
}

/** Moved just enough to show a pair. @param {View} view @param {Pair} pair */
export const showing = ({ x, y, span }, { row, column }) => ({
  x: within(x, column + 1 - span, column),
  y: within(y, row + 1 - span, row),
  span,
});

/** Where there are more warriors than pixels, every second, fourth or so on is drawn. @param {View} view @param {number} pixels */
export const stepOf = ({ span }, pixels) =>
  2 ** Math.max(0, Math.ceil(Math.log2(span / Math.max(1, pixels))));

/** The pair that is drawn at a place. @param {View} view @param {number} step @param {number[]} place */
export function pairAt({ x, y, span }, step, [across, down]) {
  if (Math.min(across, down) < 0 || Math.max(across, down) >= 1) return null;
  const drawn = (/** @type {number} */ at) => Math.floor(at / step) * step;
  return { row: drawn(y + down * span), column: drawn(x + across * span) };
}

/** @param {View} view */
export const written = ({ x, y, span }) => [x, y, span].map((one) => Number(one.toFixed(1))).join("_");

/** The whole matrix, unless the text names a view. @param {string | undefined} text @param {number} count */
export function parsed(text, count) {
  const [x, y, span] = (text ?? "").split("_").map(Number);
  return fitted([x, y, span].every(Number.isFinite) ? { x, y, span } : { x: 0, y: 0, span: count }, count);
}
