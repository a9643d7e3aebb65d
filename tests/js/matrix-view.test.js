import assert from "node:assert/strict";
import { test } from "node:test";
import { pairAt, parsed, showing, stepOf, written, zoomed } from "../../client/corehill/web/matrix/view.js";

const ALL = { x: 0, y: 0, span: 3000 };

test("zooming keeps the pair under the pointer, and stops at the edges", () => {
  const place = [0.7503, 0.2503];
  const close = zoomed(ALL, 3000, 100, place);
  assert.deepEqual([close.span, pairAt(close, 1, place)], [30, { row: 750, column: 2250 }]);
  assert.deepEqual(zoomed(close, 3000, 0.001, [0, 1]), ALL);
  assert.equal(zoomed(close, 3000, 1000, place).span, 8);
});

test("where warriors are left out, the pair that is named is the one that is drawn", () => {
  assert.deepEqual([stepOf(ALL, 600), stepOf(ALL, 3000)], [8, 1]);
  assert.deepEqual(pairAt(ALL, 8, [0.9999, 0.005]), { row: 8, column: 2992 });
  assert.equal(pairAt(ALL, 8, [1, 0.5]), null);
});

test("a view follows the chosen pair, and survives in an address", () => {
  const view = showing({ x: 100, y: 100, span: 10 }, { row: 99, column: 115 });
  assert.deepEqual(parsed(written(view), 3000), { x: 106, y: 99, span: 10 });
  for (const text of [undefined, "1_2", "a_b_c", "-5_9e9_9e9"]) assert.deepEqual(parsed(text, 3000), ALL);
});
