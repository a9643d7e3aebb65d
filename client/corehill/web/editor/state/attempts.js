// Trying a draft and submitting it, and what came of the latest attempt.

import { attemptKey } from "../../lib/attempts.js";
import { asRefusal, callUntilAnswered } from "../../lib/server.js";
import { freshKey } from "../../lib/storage.js";
import { signal } from "../../vendor/preact.js";

/** @typedef {import("../../lib/attempts.js").Attempt} Attempt */
/** @typedef {import("../../lib/attempts.js").Sending} Sending */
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
  /** Whether the newest request still waits for its answer. */
  #busy = false;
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

  /** The code of the latest trial that had other code than the draft has now. */
  get previousSource() {
    const last = this.#lastTrial;
    return last?.source === this.#draft.text.source ? last.earlierSource : last?.source;
  }

  /** @param {number} [opponent] */
  async tryIt(opponent) {
    if (this.status.value.sending) return;
    const { source } = this.#draft.text;
    const last = this.#lastTrial;
    const earlier =
      last?.opponent !== opponent ? undefined : last?.source === source ? last.earlier : last?.report;
    const earlierSource = this.previousSource;
    await this.#runTrial({ source, opponent, earlier, earlierSource, chosen: this.#stored?.chosen });
  }

  /** @param {string} [tournament] */
  async submit(tournament) {
    if (this.status.value.sending) return;
    const sending = { key: freshKey(), name: this.#name, tournament };
    await this.#send({ source: this.#draft.text.source, sending }, sending);
  }

  /** Picks the match to show, by its rivals. @param {string} chosen */
  choose(chosen) {
    this.#amendStored({ chosen });
    if (this.latest.value) this.latest.value = { ...this.latest.value, chosen };
  }

  /** Takes up whatever a lost connection, a reload or a visit to another page left unfinished. */
  async resume() {
    if (this.#busy || !this.#server.link.value.up) return;
    const pending = this.#stored?.pending;
    if (pending) await (pending.sending ? this.#send(pending, pending.sending) : this.#runTrial(pending));
    else if (this.latest.value && this.expired) await this.#renew(this.latest.value);
  }

  /** The editor has gone. A trial that fails from now on stays pending, for `resume`. */
  close() {
    this.#open = false;
  }

  /** Asks for an expired trial again. That is cheap, because the server remembers the results. @param {Attempt} attempt */
  #renew(attempt) {
    const connection = this.#connection;
    return this.#run({}, async () => {
      const report = await this.#askTrial(attempt);
      return { ...attempt, report, connection, chosen: this.#stored?.chosen };
    });
  }

  /** Its key makes it safe to send again, so a reload still gets the receipt. @param {Attempt} asked @param {Sending} sending */
  #send(asked, { key, name, tournament }) {
    this.#begin(asked);
    const { source } = asked;
    const kept = { source, tried: this.#lastTrial, chosen: this.#stored?.chosen };
    return this.#run({ sending: true }, async () => {
      if (tournament) {
        const fields = { key, name, source, tournament };
        const receipt = await callUntilAnswered(this.#server, "enter_tournament", fields);
        return { ...kept, entered: { name: receipt.name, tournament } };
      }
      const fields = { key, name, source, league: this.#league, task: this.#draft.text.task };
      const { id, retired } = await callUntilAnswered(this.#server, "submit", fields);
      return { ...kept, entry: id, retired };
    });
  }

  /** @param {Attempt} asked */
  #runTrial(asked) {
    this.#begin(asked);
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

  /** @param {Attempt} pending */
  #begin(pending) {
    this.#amendStored({ pending });
    this.#draft.keep();
  }

  /** @param {Status} meanwhile @param {(isNewest: () => boolean) => Promise<Attempt>} work */
  async #run(meanwhile, work) {
    const turn = ++this.#turn;
    const isNewest = () => turn === this.#turn;
    this.#busy = true;
    this.status.value = meanwhile;
    try {
      const attempt = await work(isNewest);
      if (!isNewest()) return;
      this.#finish(attempt);
      this.status.value = {};
    } catch (caught) {
      const error = asRefusal(caught);
      if (!isNewest() || error.code === "lost") return;
      if (this.#open) this.#finish({ source: "", ...this.#stored, pending: undefined });
      this.status.value = { error };
    } finally {
      if (isNewest()) this.#busy = false;
    }
  }

  /** @param {Attempt} attempt */
  #finish(attempt) {
    this.#store(attempt);
    this.latest.value = attempt;
  }

  /** @param {Partial<Attempt>} change */
  #amendStored(change) {
    this.#store({ source: "", ...this.#stored, ...change });
  }

  /** An answer that comes after its asker has logged out is not kept. @param {Attempt} attempt */
  #store(attempt) {
    if (this.#draft.owner === this.#server.account.id.peek()) this.#history.set(this.#key, attempt);
  }

  /** The latest trial that has a report. */
  get #lastTrial() {
    const stored = this.#stored;
    return stored?.report ? { ...stored, pending: undefined } : stored?.tried;
  }

  get #stored() {
    return this.#history.get(this.#key);
  }

  get #key() {
    return attemptKey(this.#league, this.#draft.text.key);
  }

  /** For a source that gives itself none. */
  get #name() {
    return this.#title ?? this.#draft.text.name.replace(/\.\w+$/, "");
  }

  get #connection() {
    return `${THIS_PAGE} ${this.#server.link.value.session}`;
  }
}
