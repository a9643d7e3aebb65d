// The titles of leagues, tasks, contests and tournaments, which most messages give only by name.
// A component that reads one is drawn again when it arrives. All that a page lacks are fetched together.

import { signal } from "../vendor/preact.js";
import { MAX_PAGE } from "./constants.js";
import { server } from "./server.js";

const PENDING = "…";

const titles = signal(/** @type {Map<string, string>} */ (new Map()));
/** Those that are fetched or on their way, since titles could last have changed. @type {Set<string>} */
const asked = new Set();
/** @type {string[]} */
const wanted = [];

/** @param {string} subject */
const nameIn = (subject) => subject.replace(/^.*[:/]/, "");

async function fetchWanted() {
  const subjects = wanted.splice(0, MAX_PAGE);
  if (wanted.length) fetchWanted();
  const found = await server.call("get_titles", { subjects }).catch(() => null);
  const known = new Map(titles.peek());
  for (const one of subjects) known.set(one, found?.[one] ?? known.get(one) ?? nameIn(one));
  titles.value = known;
}

/** The old titles stay on screen, while drawing them again asks for the new. */
function refresh() {
  asked.clear();
  titles.value = new Map(titles.peek());
}

server.link.subscribe(({ up }) => up && refresh());
for (const topic of ["contests", "site"]) server.subscribe(topic, refresh);

/** @param {string} subject Spelt as a channel is, such as `league:nano`. */
export function titleOfSubject(subject) {
  if (!asked.has(subject) && server.link.peek().up) {
    asked.add(subject);
    if (wanted.push(subject) === 1) setTimeout(fetchWanted);
  }
  return titles.value.get(subject) ?? PENDING;
}

/** @param {string} league */
export const leagueTitle = (league) => titleOfSubject(`league:${league}`);

/** @param {string} league @param {string} task */
export const taskTitle = (league, task) => titleOfSubject(`task:${league}/${task}`);

/** What a program was written for: its hole or mission, or else its hill. @param {{league: string, task?: string | null}} target */
export const targetTitle = ({ league, task }) => (task ? taskTitle(league, task) : leagueTitle(league));

/** @param {string} contest */
export const contestTitle = (contest) => titleOfSubject(`contest:${contest}`);

/** @param {string} tournament */
export const tournamentTitle = (tournament) => titleOfSubject(`tournament:${tournament}`);
