// Contests and tournaments, kept live.

import { serverNow } from "./clock.js";
import { useQuery } from "./query.js";
import { contestOfTheMoment, contestToShow } from "./schedule.js";

/** @param {string} contest @param {boolean} live Past a freeze, for a host. */
export const useContest = (contest, live = false) =>
  useQuery("get_contest", { contest, live }, "contests", "leagues");

/** @param {string | null} name */
export function useTournament(name) {
  // A series' name stands for its latest edition, whose topic is known only from the answer.
  const named = useQuery("get_tournament", name ? { tournament: name } : null, "tournaments");
  const edition = named.data?.name;
  const live = useQuery("get_tournament", edition ? { tournament: edition } : null, `tournament:${edition}`);
  return live.data ? live : named;
}

export const useContests = () => useQuery("list_contests", {}, "contests");

/** The one to link to, which may have just finished. @param {Wire.ContestInfo[]} [contests] */
export const currentOf = (contests = []) => contestToShow(contests, serverNow());

/** @param {Wire.ContestInfo[]} [contests] */
export const contestToJoin = (contests = []) => contestOfTheMoment(contests, serverNow());

/** @param {{title: string, name: string}} event */
export const titleOf = ({ title, name }) => title || name;
