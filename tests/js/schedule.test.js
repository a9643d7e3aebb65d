import assert from "node:assert/strict";
import { test } from "node:test";
import { contestOfTheMoment, contestToShow } from "../../client/corehill/web/lib/schedule.js";

const [MINUTE, HOUR, WEEK] = [60, 3600, 604_800];
const NOW = 10 * WEEK;

/** @param {number} id @param {string} status @param {number | null} start Seconds from now. */
const contest = (id, status, start) => ({
  id,
  status,
  starts_at: start === null ? null : NOW + start,
  finished_at: null,
});
const tonight = { ...contest(1, "finished", -HOUR), finished_at: NOW };

test("a contest that waits for its host comes before next week's, and after one that is about to start", () => {
  const [waiting, later, soon] = [
    contest(1, "planned", null),
    contest(2, "planned", WEEK),
    contest(3, "planned", HOUR),
  ];
  assert.equal(contestOfTheMoment([contest(4, "planned", null), later, waiting], NOW), waiting);
  assert.equal(contestOfTheMoment([soon, later, waiting], NOW), soon);
});

test("of two that are under way, the later to start is the evening's", () => {
  const evening = contest(1, "running", -MINUTE);
  assert.equal(contestOfTheMoment([contest(2, "running", -WEEK), evening], NOW), evening);
});

test("the podium stays for the evening, whatever is planned for another day", () => {
  for (const next of [contest(2, "planned", WEEK), contest(2, "planned", null), undefined]) {
    const all = next ? [next, tonight] : [tonight];
    assert.equal(contestToShow(all, NOW + 2 * HOUR), tonight);
    assert.equal(contestToShow(all, NOW + 4 * HOUR), next);
  }
});

test("the podium has its minutes before another contest's lobby or board", () => {
  for (const next of [contest(2, "planned", 20 * MINUTE), contest(2, "running", -WEEK)]) {
    assert.equal(contestToShow([next, tonight], NOW + 9 * MINUTE), tonight);
    assert.equal(contestToShow([next, tonight], NOW + 11 * MINUTE), next);
  }
});

test("a contest that starts takes over from the podium at once", () => {
  const next = contest(2, "running", MINUTE);
  assert.equal(contestToShow([next, tonight], NOW + MINUTE), next);
});
