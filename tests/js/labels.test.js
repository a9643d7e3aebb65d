import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { labeller, labels } from "../../client/corehill/web/lib/labels.js";

/** @type {Record<string, Array<{name: string, player: string, entry: number | null, label: string}>>} */
const EXAMPLES = JSON.parse(readFileSync(new URL("../arena/labels.json", import.meta.url), "utf8"));

for (const [title, warriors] of Object.entries(EXAMPLES)) {
  test(title, () => {
    const wanted = warriors.map((one) => one.label);
    assert.deepEqual(labels(warriors), wanted);
    assert.deepEqual(warriors.map(labeller(warriors)), wanted);
  });
}
