// The latest result of each draft in each league, which this tab keeps through Back and a reload, until its owner logs out.

import { tab } from "./storage.js";

const KEPT = 12;

/**
 * @typedef {object} Attempt
 * @property {string} source
 * @property {number} [opponent]
 * @property {Wire.Report} [report] A trial's.
 * @property {Wire.Report} [earlier] That of the trial before, if it had other code and the same opponent.
 * @property {string} [earlierSource] The code of the latest trial that had other code.
 * @property {string} [connection] The one that holds the trial's replays.
 * @property {Sending} [sending] A submission that has no receipt yet.
 * @property {number} [entry] A submission's.
 * @property {Attempt} [tried] The last trial before a submission.
 * @property {string[]} [retired] The warriors that submitting it retired.
 * @property {{name: string, tournament: string}} [entered]
 * @property {string} [chosen] The rivals in the match that is on show.
 * @property {Attempt} [pending] A later attempt, whose result has not come yet.
 */
/** @typedef {{key: string, name: string, tournament?: string}} Sending */

/** @param {string} league @param {string} draft Its key. */
export const attemptKey = (league, draft) => `${league} ${draft}`;

export class AttemptHistory {
  #storage;

  /** @param {import("./storage.js").Store} storage */
  constructor(storage) {
    this.#storage = storage;
  }

  /** @param {string} key @returns {Attempt | undefined} */
  get(key) {
    return this.#all()[key];
  }

  /** @param {string} key @param {Attempt} attempt */
  set(key, attempt) {
    const others = Object.entries(this.#all()).filter(([other]) => other !== key);
    this.#storage.write("attempts", Object.fromEntries([...others.slice(1 - KEPT), [key, attempt]]));
  }

  /** @returns {Record<string, Attempt>} */
  #all() {
    return this.#storage.read("attempts") ?? {};
  }
}

export const attemptHistory = new AttemptHistory(tab);
