// Hooks that ask the server: for data that stays live while it is on screen, and for actions.

import { useEffect, useState } from "../vendor/preact.js";
import { account, asRefusal, server } from "./server.js";
import { visible } from "./visibility.js";

const REFETCH_MS = 1000;
const ANSWERS_KEPT = 40;

/** @typedef {import("./server.js").Refusal} Refusal */
/**
 * @template T
 * @typedef {{data?: T, error?: Refusal}} Query
 */

/** The latest answers, so that going back shows a page at once. @type {Map<string, any>} */
const kept = new Map();
account.id.subscribe(() => kept.clear());

/**
 * Loads now, and again when a topic changes or the connection or login does, at most once a second.
 * @template T
 * @param {string | null} name What is loaded. Null loads nothing.
 * @param {() => Promise<T>} load
 * @param {string[]} topics
 * @param {number} [everyMs] For what can also change unannounced.
 * @returns {Query<T>}
 */
export function useLive(name, load, topics, everyMs) {
  const { up, session } = server.link.value;
  const key = `${account.id.value} ${name}`;
  const shown = visible.value;
  const [state, setState] = useState(/** @type {Query<T> & {key: string}} */ ({ key: "" }));

  useEffect(() => {
    if (name === null || !up || !shown) return;
    let [over, busy, stale] = [false, false, false];
    async function refresh() {
      stale = true;
      if (busy) return;
      busy = true;
      while (stale && !over) {
        stale = false;
        let pause = REFETCH_MS;
        try {
          const data = await load();
          if (over) return;
          kept.delete(key);
          kept.set(key, data);
          if (kept.size > ANSWERS_KEPT) kept.delete([...kept.keys()][0]);
          setState({ key, data });
        } catch (caught) {
          const error = asRefusal(caught);
          if (over || error.code === "lost") return;
          const passing = error.code === "limit" || error.code === "unavailable";
          if (passing) [stale, pause] = [true, REFETCH_MS + 1000 * (error.retryAfter ?? 0)];
          if (!passing || !kept.has(key)) setState({ key, error });
        }
        await new Promise((resume) => setTimeout(resume, pause));
      }
      busy = false;
    }
    const stops = topics.map((topic) => server.subscribe(topic, refresh));
    const timer = everyMs && setInterval(refresh, everyMs);
    refresh();
    return () => {
      over = true;
      clearInterval(timer);
      for (const stop of stops) stop();
    };
  }, [key, up, session, shown, topics.join(), account.name.value, account.host.value]);

  return state.key === key ? state : { data: kept.get(key) };
}

/**
 * @template {import("./server.js").Kind} K
 * @param {K} type
 * @param {Wire.Requests[K]["ask"] | null} fields Null asks nothing.
 * @param {string[]} topics
 */
export const useQuery = (type, fields, ...topics) =>
  useLive(fields && `${type} ${JSON.stringify(fields)}`, () => server.call(type, fields ?? {}), topics);

/** Something that a person asks for: `run` does it, while `busy` and `error` say how it goes. */
export function useAction() {
  const [state, setState] = useState(/** @type {{busy: boolean, error?: Refusal}} */ ({ busy: false }));
  /** @param {() => Promise<unknown>} work */
  async function run(work) {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (caught) {
      setState({ busy: false, error: asRefusal(caught) });
    }
  }
  return { ...state, run };
}
