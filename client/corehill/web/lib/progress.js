// The holes and missions that the reader has passed. The browser keeps a guest's until they join an account.

import { onEachLogin } from "./account.js";
import { MAX_PAGE } from "./constants.js";
import { useQuery } from "./query.js";
import { account, callUntilAnswered, server } from "./server.js";
import { browser } from "./storage.js";

/** Each is `league/task`. @returns {string[]} */
const guestPasses = () => browser.read("passed") ?? [];

/** @param {Wire.TaskInfo} task */
const keyOf = ({ league, name }) => `${league}/${name}`;

/** A league's tasks, with the reader's own results. @param {string} [league] */
export const useTasks = (league) =>
  useQuery("list_tasks", league ? { league } : null, `league:${league}`, ...account.topics);

/** @param {Wire.TaskInfo} task */
export const hasPassed = (task) => task.passed || guestPasses().includes(keyOf(task));

/** @param {Wire.TaskInfo} task */
export function notePass(task) {
  if (hasPassed(task)) return;
  if (account.id.peek() === null) browser.write("passed", [...guestPasses(), keyOf(task)]);
  else saveInAccount([keyOf(task)]).catch(() => {});
}

export function startProgress() {
  // What fails is tried again at the next connection.
  onEachLogin(server, () => moveGuestPasses().catch(() => {}));
}

async function moveGuestPasses() {
  const moving = guestPasses().slice(0, MAX_PAGE);
  if (!moving.length) return;
  await saveInAccount(moving);
  const left = guestPasses().filter((key) => !moving.includes(key));
  browser.write("passed", left.length ? left : null);
  await moveGuestPasses();
}

/** @param {string[]} keys */
function saveInAccount(keys) {
  const tasks = keys.map((key) => key.split("/")).map(([league, task]) => ({ league, task }));
  return callUntilAnswered(server, "save_passes", { tasks });
}
