import assert from "node:assert/strict";
import { test } from "node:test";
import { DebugSession } from "../../client/corehill/web/editor/state/debug-session.js";
import { settle } from "./support/clock.js";
import { ManualConnection } from "./support/connection.js";

/** @param {number} step @param {number} line */
const view = (step, line, busy = false) => ({
  step,
  busy,
  place: 0,
  own: 0,
  cursor: { listing: 0, line },
  watchpoints: [],
});

async function started() {
  const server = new ManualConnection();
  const editor = { source: "first", breakpoints: [3] };
  const session = new DebugSession(server, true, () => editor);
  session.load({ league: "tiny" });
  await settle();
  await server.last.answer(view(0, 1));
  return { server, editor, session };
}

test("quick presses add up", async () => {
  const { server, session } = await started();
  session.move("step");
  session.move("step");
  await settle();
  await server.last.answer(view(1, 2));
  assert.deepEqual([server.last.fields.move, server.last.fields.step], ["step", 1]);
});

test("a long run goes on until a breakpoint", async () => {
  const { server, session } = await started();
  session.move("run");
  await settle();
  await server.last.answer(view(500, 1, true));
  assert.deepEqual([server.last.fields.move, server.last.fields.follow], ["on", false]);
  await server.last.answer(view(700, 3));
  assert.equal(session.shown.value.note, "Breakpoint");
});

test("another move stops a long run", async () => {
  const { server, session } = await started();
  session.move("run");
  await settle();
  session.move("look");
  await server.last.answer(view(500, 1, true));
  assert.deepEqual([server.last.fields.move, server.last.fields.step], ["look", 500]);
});

test("edited code is debugged only after a restart, and has no running line until then", async () => {
  const { server, editor, session } = await started();
  editor.source = "second";
  assert.deepEqual([session.lineIn("first"), session.lineIn("second")], [1, null]);
  session.move("step");
  session.move("start");
  await settle();
  assert.equal(server.last.fields.source, "first");
  await server.last.answer(view(1, 2));
  assert.deepEqual([server.last.fields.source, server.last.fields.step], ["second", 0]);
});

test("a run that is refused stops where it was", async () => {
  const { server, session } = await started();
  session.move("run");
  await settle();
  await server.last.answer(view(500, 1, true));
  await server.last.refuse("limit");
  const { view: shown, error } = session.shown.value;
  assert.deepEqual([shown?.step, shown?.busy, error?.message], [500, false, "limit"]);
});

test("a watchpoint is kept in the server's spelling, and one that it refuses is dropped", async () => {
  const { server, session } = await started();
  session.setWatchpoint("write:top", true);
  await settle();
  await server.last.answer({ ...view(0, 1), watchpoints: [{ text: "write:00" }] });
  session.setWatchpoint("nonsense", true);
  await settle();
  await server.last.refuse("bad_request");
  session.move("start");
  await settle();
  assert.deepEqual(server.last.fields.watchpoints, ["write:00"]);
});
