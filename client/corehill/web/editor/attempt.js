// Trying a draft and sending it in, and what came of that.

import { lastAttempt, noteAttempt } from "../lib/attempts.js";
import { useObserved } from "../lib/observable.js";
import { useQuery } from "../lib/query.js";
import { asRefusal, exactlyOnce, server } from "../lib/server.js";
import { freshKey } from "../lib/storage.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";

/** @typedef {import("../lib/attempts.js").Attempt} Attempt */
/** @typedef {{done: number, total: number, seeding?: boolean, matches: Wire.MatchInfo[], report?: Wire.Report}} Live */

const THIS_PAGE = freshKey();

/** @param {import("../lib/drafts.js").Draft} draft @param {string} league @param {string} name For a source that gives none. */
export function useAttempt(draft, league, name) {
  const subject = () => `${league} ${draft.text.key}`;
  const [attempt, setAttempt] = useState(() => lastAttempt(subject()));
  const [state, setState] = useState(
    /** @type {{live?: Live, sending?: boolean, error?: import("../lib/server.js").Refusal}} */ ({}),
  );
  const { up, session } = useObserved(server.link);
  const connection = `${THIS_PAGE} ${session}`;
  const newest = useRef(0);
  const onShow = useRef(true);
  const { task } = draft.text;

  /** @param {Attempt} made */
  function settle(made) {
    noteAttempt(subject(), made);
    setAttempt(made);
  }

  /** @param {Attempt} asked @param {(progress: Wire.Progress) => void} [onProgress] */
  const play = ({ source, opponent }, onProgress) =>
    server.call(
      "trial",
      { league, task, name, source, opponents: opponent ? [opponent] : [], live: true, replaces: true },
      onProgress,
    );

  /** Only the newest may speak. @param {(isNewest: () => boolean) => Promise<Attempt>} work @param {typeof state} meanwhile */
  async function make(work, meanwhile) {
    const turn = ++newest.current;
    const isNewest = () => turn === newest.current;
    setState(meanwhile);
    draft.keep();
    try {
      const made = await work(isNewest);
      if (!isNewest()) return;
      settle(made);
      setState({});
    } catch (caught) {
      const error = asRefusal(caught);
      if (error.code === "login_required") server.setLogin(null);
      if (!isNewest()) return;
      if (onShow.current) settle({ source: "", ...lastAttempt(subject()), pending: undefined });
      setState({ error });
    }
  }

  /** @param {number} [opponent] */
  function tryIt(opponent) {
    const { source } = draft.text;
    const last = lastAttempt(subject());
    const earlier =
      last?.source === source && last.opponent === opponent ? last.earlier : (last?.report ?? last?.earlier);
    return tryOut({ source, opponent, earlier, chosen: last?.chosen });
  }

  /** @param {Attempt} asked */
  function tryOut(asked) {
    noteAttempt(subject(), { source: "", ...lastAttempt(subject()), pending: asked });
    /** @type {Live} */
    let live = { done: 0, total: 0, matches: [] };
    setAttempt(asked);
    const work = async (/** @type {() => boolean} */ isNewest) => {
      const report = await play(asked, ({ done, total, seeding, match, report }) => {
        const matches = new Map([...live.matches, ...(match ? [match] : [])].map((one) => [one.id, one]));
        live = { done, total, seeding, matches: [...matches.values()], report: report ?? live.report };
        if (isNewest()) setState({ live });
      });
      return { ...asked, connection, chosen: lastAttempt(subject())?.chosen, report };
    };
    return make(work, { live });
  }

  /** @param {string} [tournament] */
  function submit(tournament) {
    const program = { source: draft.text.source, name };
    const earlier = attempt?.report ?? attempt?.earlier;
    const work = async () => {
      if (tournament) {
        const receipt = await exactlyOnce((key) =>
          server.call("enter_tournament", { ...program, tournament, key }),
        );
        return { source: program.source, earlier, entered: { name: receipt.name, tournament } };
      }
      const { id, retired } = await exactlyOnce((key) =>
        server.call("submit", { ...program, league, task, key }),
      );
      return { source: program.source, earlier, entry: id, retired, chosen: attempt?.chosen };
    };
    return make(work, { sending: true });
  }

  // A trial's replays end with its connection. The server remembers the results, so asking again is cheap.
  const lapsed = Boolean(attempt?.report) && attempt?.connection !== connection;
  useEffect(() => {
    if (!attempt || attempt.pending || !lapsed || !up) return;
    const turn = ++newest.current;
    play(attempt).then(
      (report) => turn === newest.current && settle({ ...attempt, report, connection }),
      (caught) =>
        turn === newest.current &&
        asRefusal(caught).code !== "lost" &&
        setState({ error: asRefusal(caught) }),
    );
  }, [lapsed, up]);

  // Whoever left during a trial comes back to it.
  useEffect(() => {
    if (attempt?.pending) tryOut(attempt.pending);
    return () => {
      onShow.current = false;
    };
  }, []);

  const entry = attempt?.entry;
  const submitted = useQuery(
    "get_entry",
    entry ? { entry } : null,
    ...(entry ? [`entry:${entry}`] : []),
  ).data;
  const report = submitted?.report ?? state.live?.report ?? attempt?.report;
  return {
    ...state,
    attempt,
    submitted,
    report,
    lapsed,
    /** In the order of the board, once that is known. */
    matches:
      report?.matches.map((one) => state.live?.matches.find(({ id }) => id === one.id) ?? one) ??
      state.live?.matches ??
      [],
    tryIt,
    submit,
    /** @param {string} chosen */
    choose(chosen) {
      const kept = lastAttempt(subject()) ?? { source: "" };
      noteAttempt(subject(), { ...kept, chosen });
      if (attempt) setAttempt({ ...attempt, chosen });
    },
  };
}
