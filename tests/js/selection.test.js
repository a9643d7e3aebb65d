import assert from "node:assert/strict";
import { test } from "node:test";
import { Selection } from "../../client/corehill/web/editor/state/selection.js";

const tabs = (/** @type {Selection} */ { pictureTab, helpTab }) => [pictureTab.value, helpTab.value];

test("the debugger opens at the round on show, and takes the inspector with it", () => {
  const selection = new Selection();
  selection.showPicture("Debug", 4);
  assert.deepEqual([...tabs(selection), selection.debuggedRound.value], ["Debug", "Inside", 4]);
  selection.leaveDebugger();
  assert.deepEqual(tabs(selection), ["Replay", "Reference"]);
});

test("a new attempt leaves other tabs open", () => {
  const selection = new Selection();
  selection.showHelp("Rounds");
  selection.showPicture("Why");
  selection.leaveDebugger();
  assert.deepEqual(tabs(selection), ["Why", "Rounds"]);
});

test("picking a place opens the inspector, even place 0", () => {
  const selection = new Selection();
  selection.inspect(0);
  assert.deepEqual(tabs(selection), ["Replay", "Inside"]);
  selection.inspect(null);
  assert.deepEqual(tabs(selection), ["Replay", "Reference"]);
});
