// Trying a draft and submitting it, and what came of the latest attempt.

import { asRefusal, callUntilAnswered } from "../../lib/server.js";
import { freshKey } from "../../lib/storage.js";
import { signal } from "../../vendor/preact.js";

/** @typedef {import("../../lib/attempts.js").Attempt} Attempt */
/** @typedef {{done: number, total: number, seeding?: boolean, matches: Wire.MatchInfo[], report?: Wire.Report}} Live A trial so far. */
/** @typedef {{live?: Live, sending?: boolean, error?: import("../../lib/server.js").Refusal}} Status */

const THIS_PAGE = freshKey();

export class Attempts {
  status = signal(/** @type {Status} */ ({}));

  #server;
  #history;
  #draft;
  #league;
  #title;
  /** Counts requests, because only the newest may change what is shown. */
  #turn = 0;
  #open = true;

  /**
   * @param {object} parts
   * @param {import("../../lib/server.js").Connection} parts.server
   * @param {import("../../lib/attempts.js").AttemptHistory} parts.history
   * @param {import("../../drafts/draft.js").Draft} parts.draft
   * @param {string} parts.league
   * @param {string} [parts.title] The task's, which names a solution.
   */
  constructor({ server, history, draft, league, title }) {
    this.#server = server;
    this.#history = history;
    this.#draft = draft;
    this.#league = league;
    this.#title = title;
    this.latest = signal(this.#stored);
  }

  /** Whether the code has changed since the latest attempt. */
  get stale() {
    const source = this.latest.value?.source;
    return Boolean(source) && source !== this.#draft.text.source;
  }

  /** Whether the trial's replays are gone. They end with the connection that asked for them. */
  get expired() {
    const attempt = this.latest.value;
    return Boolean(attempt?.report) && attempt?.connection !== this.#connection;
  }

  /** @param {number} [opponent] */
  tryIt(opponent) {
    const { source } = this.#draft.text;
    const last = this.#stored;
    const repeated = last?.source === source && last.opponent === opponent;
    const earlier = repeated ? last.earlier : (last?.report ?? last?.earlier);
    return this.#runTrial({ source, opponent, earlier, chosen: last?.chosen });
  }

  /** @param {string} [tournament] */
  submit(tournament) {
    const { source, task } = this.#draft.text;
    const program = { source, name: this.#name };
    const last = this.latest.value;
    const earlier = last?.report ?? last?.earlier;
    return this.#run({ sending: true }, async () => {
      const submission = { ...program, key: freshKey() };
      if (tournament) {
        const { name } = await callUntilAnswered(this.#server, "enter_tournament", {
          ...submission,
          tournament,
        });
        return { source, earlier, entered: { name, tournament } };
      }
      const fields = { ...submission, league: this.#league, task };
      const { id, retired } = await callUntilAnswered(this.#server, "submit", fields);
      return { source, earlier, entry: id, retired, chosen: last?.chosen };
    });
  }

  /** Picks the match to show, by its rivals. @param {string} chosen */
  choose(chosen) {
    this.#amendStored({ chosen });
    if (this.latest.value) this.latest.value = { ...this.latest.value, chosen };
  }

  /** Asks for an expired trial again. That is cheap, because the server remembers the results. */
  async renew() {
    const attempt = this.latest.value;
    if (!attempt || attempt.pending || !this.expired || !this.#server.link.value.up) return;
    const [isNewest, connection] = [this.#takeTurn(), this.#connection];
    try {
      const report = await this.#askTrial(attempt);
      if (isNewest()) this.#finish({ ...attempt, report, connection });
    } catch (caught) {
      const error = asRefusal(caught);
      if (isNewest() && error.code !== "lost") this.status.value = { error };
    }
  }

  /** Whoever left during a trial comes back to it. */
  async resume() {
    const pending = this.latest.value?.pending;
    if (pending) await this.#runTrial(pending);
  }

  /** The editor has gone. A trial that fails from now on stays pending, for `resume`. */
  close() {
    this.#open = false;
  }

  /** @param {Attempt} asked */
  #runTrial(asked) {
    this.#amendStored({ pending: asked });
    this.latest.value = asked;
    const connection = this.#connection;
    /** @type {Live} */
    let live = { done: 0, total: 0, matches: [] };
    return this.#run({ live }, async (isNewest) => {
      const report = await this.#askTrial(asked, ({ done, total, seeding, match, report }) => {
        const matches = new Map([...live.matches, ...(match ? [match] : [])].map((one) => [one.id, one]));
        live = { done, total, seeding, matches: [...matches.values()], report: report ?? live.report };
        if (isNewest()) this.status.value = { live };
      });
      return { ...asked, connection, chosen: this.#stored?.chosen, report };
    });
  }

  /** @param {Attempt} asked @param {(progress: Wire.Progress) => void} [onProgress] */
  #askTrial({ source, opponent }, onProgress) {
    const program = { league: this.#league, task: this.#draft.text.task, name: this.#name, source };
    const opponents = opponent ? [opponent] : [];
    return this.#server.call("trial", { ...program, opponents, live: true, replaces: true }, onProgress);
  }

  /** @param {Status} meanwhile @param {(isNewest: () => boolean) => Promise<Attempt>} work */
  async #run(meanwhile, work) {
    const isNewest = this.#takeTurn();
    this.status.value = meanwhile;
    this.#draft.keep();
    try {
      const attempt = await work(isNewest);
      if (!isNewest()) return;
      this.#finish(attempt);
      this.status.value = {};
    } catch (caught) {
      const error = asRefusal(caught);
      if (error.code === "login_required") this.#server.setLogin(null);
      if (!isNewest()) return;
      if (this.#open) this.#finish({ source: "", ...this.#stored, pending: undefined });
      this.status.value = { error };
    }
  }

  #takeTurn() {
    const turn = ++this.#turn;
    return () => turn === this.#turn;
  }

  /** @param {Attempt} attempt */
  #finish(attempt) {
    this.#history.set(this.#key, attempt);
    this.latest.value = attempt;
  }

  /** @param {Partial<Attempt>} change */
  #amendStored(change) {
    this.#history.set(this.#key, { source: "", ...this.#stored, ...change });
  }

  get #stored() {
    return this.#history.get(this.#key);
  }

  get #key() {
    return `${this.#league} ${this.#draft.text.key}`;
  }

  /** For a source that gives itself none. */
  get #name() {
    return this.#title ?? this.#draft.text.name.replace(/\.\w+$/, "");
  }

  get #connection() {
    return `${THIS_PAGE} ${this.#server.link.value.session}`;
  }
}
