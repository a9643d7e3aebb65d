// The latest result of each draft in each league, which this tab keeps through Back and a reload, until somebody logs out.

import { server } from "./server.js";
import { tab } from "./storage.js";

const KEPT = 12;

/**
 * @typedef {object} Attempt
 * @property {string} source
 * @property {number} [opponent]
 * @property {Wire.Report} [report] A trial's.
 * @property {Wire.Report} [earlier] That of the trial before.
 * @property {string} [connection] The one that holds the trial's replays.
 * @property {number} [entry] A submission's.
 * @property {string[]} [retired] The warriors that submitting it retired.
 * @property {{name: string, tournament: string}} [entered]
 * @property {string} [chosen] The rivals in the match that is on show.
 * @property {Attempt} [pending] A later trial, whose result has not come yet.
 */

/** @returns {Record<string, Attempt>} */
const all = () => tab.read("attempts") ?? {};

/** @param {string} subject @returns {Attempt | undefined} */
export const lastAttempt = (subject) => all()[subject];

/** @param {string} subject @param {Attempt} attempt */
export function noteAttempt(subject, attempt) {
  const others = Object.entries(all()).filter(([key]) => key !== subject);
  tab.write("attempts", Object.fromEntries([...others.slice(1 - KEPT), [subject, attempt]]));
}

server.player.listen((player) => player || tab.write("attempts", null));
