// A newcomer's path: the tasks of a course in order, and then the league that it leads to.

import { hasPassed, useTasks } from "./progress.js";
import { url } from "./router.js";

/** @param {Wire.TaskInfo} task */
const editorFor = ({ league, name }) => url(["editor"], { league, task: name });

/** Where the reader should go on the path, once that is known. @param {Wire.LeagueInfo[]} [leagues] */
export function useNextStep(leagues) {
  const course = leagues?.find((one) => one.format === "mission");
  const tasks = useTasks(course?.name).data;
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
