import { setImmediate } from "node:timers/promises";

/** Lets every promise that can go on do so. */
export const settle = () => setImmediate();

/** A clock that moves only when a test moves it. */
export class FakeClock {
  #now = 1_700_000_000_000;
  /** @type {Set<{at: number, action: () => unknown}>} */
  #timers = new Set();

  now() {
    return this.#now;
  }

  /** @param {number} delay @param {() => unknown} action */
  after(delay, action) {
    const timer = { at: this.#now + delay, action };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Runs the timers that fall due, in order. @param {number} milliseconds */
  async advance(milliseconds) {
    const end = this.#now + milliseconds;
    for (;;) {
      await settle();
      const [next] = [...this.#timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
      if (!next) break;
      this.#timers.delete(next);
      this.#now = next.at;
      next.action();
    }
    this.#now = end;
  }
}
