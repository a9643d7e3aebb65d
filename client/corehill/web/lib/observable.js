import { useLayoutEffect, useState } from "../vendor/preact.js";

/**
 * A value that says when it changes.
 * @template T
 */
export class Observable {
  /** @type {Set<(value: T) => void>} */
  #listeners = new Set();

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {T} value */
  set(value) {
    if (value === this.value) return;
    this.value = value;
    for (const listener of [...this.#listeners]) listener(value);
  }

  /**
   * Gives the function that stops listening.
   * @param {(value: T) => void} listener
   */
  listen(listener) {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

/**
 * @template T
 * @param {Observable<T>} observable
 */
export function useObserved(observable) {
  const [, redraw] = useState(observable.value);
  useLayoutEffect(() => {
    redraw(observable.value);
    return observable.listen(redraw);
  }, [observable]);
  return observable.value;
}

/** Whether this tab is on screen. A hidden one fetches nothing and watches nothing. */
export const visible = new Observable(!document.hidden);
document.addEventListener("visibilitychange", () => visible.set(!document.hidden));
