// Which contest matters now, of several.

const MINUTE = 60;
const HOUR = 60 * MINUTE;
/** A contest that waits for its host is more likely today's than one whose start is further off. */
const TODAY = 12 * HOUR;
const PODIUM = { least: 10 * MINUTE, most: 3 * HOUR };
const LOBBY = 15 * MINUTE;

/** @typedef {Pick<Wire.ContestInfo, "id" | "status" | "starts_at" | "finished_at">} Timed */

/**
 * @template {Timed} T
 * @param {T[]} contests
 * @param {(contest: T) => number} measure
 * @returns {T | undefined}
 */
const least = (contests, measure) => [...contests].sort((a, b) => measure(a) - measure(b) || a.id - b.id)[0];

/**
 * The last to have started of those under way, or else the next to start.
 * @template {Timed} T
 * @param {T[]} contests
 * @param {number} now
 */
export function contestOfTheMoment(contests, now) {
  const planned = contests.filter((one) => one.status === "planned");
  const underWay = contests.filter((one) => !["planned", "finished"].includes(one.status));
  return (
    least(underWay, (one) => -(one.starts_at ?? 0)) ?? least(planned, (one) => one.starts_at ?? now + TODAY)
  );
}

/**
 * The contest of the moment, unless another's podium is still of more interest to the room.
 * @template {Timed} T
 * @param {T[]} contests
 * @param {number} now
 */
export function contestToShow(contests, now) {
  const next = contestOfTheMoment(contests, now);
  const last = least(contests, (one) => -(one.finished_at ?? 0));
  if (!last?.finished_at || now - last.finished_at > PODIUM.most) return next;
  if (!next?.starts_at) return last;
  const startedSince = next.status !== "planned" && next.starts_at >= last.finished_at;
  const isDue = now - last.finished_at > PODIUM.least && next.starts_at - now < LOBBY;
  return startedSince || isDue ? next : last;
}
