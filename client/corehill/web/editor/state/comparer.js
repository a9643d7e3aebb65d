// The comparison of a draft with an earlier version of it. A connection runs one at a time.

import { asRefusal } from "../../lib/server.js";
import { signal } from "../../vendor/preact.js";

/** @typedef {{league: string, source: string, opponent?: number}} Subject The draft as it is now, and whom it plays. */
/**
 * @typedef {object} Status
 * @property {string} label What the earlier version is called.
 * @property {string} source The later version.
 * @property {{done: number, total: number}} [running]
 * @property {Wire.Comparison} [found] So far, while it is running.
 * @property {{message: string}} [error]
 */

export class Comparer {
  status = signal(/** @type {Status | null} */ (null));

  #server;
  /** Counts comparisons, because only the newest may change what is shown. */
  #turn = 0;

  /** @param {import("../../lib/server.js").Connection} server */
  constructor(server) {
    this.#server = server;
  }

  /** @param {Subject} subject @param {string | undefined} old @param {string} label */
  async start({ league, source, opponent }, old, label) {
    this.dismiss();
    const turn = this.#turn;
    /** @param {Partial<Status>} news */
    const show = (news) => {
      if (turn === this.#turn) this.status.value = { label, source, ...news };
    };
    if (old === undefined) {
      const message =
        "There is no trial of other code to compare with. Press Try it, change the code and compare, or pick a version under Versions.";
      return show({ error: { message } });
    }
    show({ running: { done: 0, total: 0 } });
    try {
      const request = { league, old, new: source, opponents: opponent ? [opponent] : [] };
      const found = await this.#server.call("compare", request, ({ done, total, comparison }) =>
        show({ running: { done, total }, found: comparison ?? this.status.peek()?.found }),
      );
      show({ found });
    } catch (caught) {
      show({ error: asRefusal(caught) });
    }
  }

  /** The server then answers with what it has found so far. */
  stop() {
    if (this.status.peek()?.running) this.#server.call("stop_comparing", {}).catch(() => {});
  }

  dismiss() {
    this.stop();
    this.#turn++;
    this.status.value = null;
  }
}
