// A newcomer's path: the tasks of a course in order, and then the league that it leads to.

import { useQuery } from "./query.js";
import { url } from "./router.js";
import { browser } from "./storage.js";

/** A guest's passes are trials, which only the browser remembers. @returns {string[]} */
const passes = () => browser.read("passed") ?? [];

/** @param {Wire.TaskInfo} task */
export const hasPassed = (task) =>
  Object.keys(task.mine).length > 0 || passes().includes(`${task.league}/${task.name}`);

/** @param {Wire.TaskInfo} task */
export const notePass = (task) =>
  browser.write("passed", [...new Set([...passes(), `${task.league}/${task.name}`])]);

/** @param {Wire.TaskInfo} task */
const editorFor = ({ league, name }) => url(["editor"], { league, task: name });

/** Where the reader should go on the path, once that is known. @param {Wire.LeagueInfo[]} [leagues] */
export function useNextStep(leagues) {
  const course = leagues?.find((one) => one.format === "mission");
  const tasks = useQuery("list_tasks", course ? { league: course.name } : null).data;
  if (!leagues || (course && !tasks)) return null;
  const next = tasks?.findIndex((task) => !hasPassed(task)) ?? -1;
  if (tasks && next >= 0) {
    return {
      address: editorFor(tasks[next]),
      label: `${next ? "Go on to" : "Start with"} mission ${next + 1}`,
    };
  }
  return { address: url(["editor"], { league: course?.leads_to }), label: "Write a warrior" };
}
