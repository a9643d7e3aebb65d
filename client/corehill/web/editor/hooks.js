// Hooks that tie the editor's state to the life of its components, and to live queries.

import { attemptHistory } from "../lib/attempts.js";
import { useQuery } from "../lib/query.js";
import { server } from "../lib/server.js";
import { heatOf } from "../parts/explanation.js";
import { useEffect, useMemo, useRef, useState } from "../vendor/preact.js";
import { failingCase } from "../viewer/given.js";
import { Attempts } from "./state/attempts.js";
import { Comparer } from "./state/comparer.js";
import { DebugSession } from "./state/debug-session.js";
import { lineupOf, resultOf } from "./state/result.js";

/** @typedef {import("./state/result.js").Result} Result */
/** @typedef {import("../viewer/stream.js").Given} Given */

/** @param {import("../drafts/draft.js").Draft} draft @param {string} league @param {string} [title] */
export function useAttempts(draft, league, title) {
  const attempts = useMemo(() => new Attempts({ server, history: attemptHistory, draft, league, title }), []);
  useEffect(() => void attempts.resume(), [server.link.value]);
  useEffect(() => () => attempts.close(), []);
  const entry = attempts.latest.value?.entry;
  const submitted = useQuery("get_entry", entry ? { entry } : null, ...(entry ? [`entry:${entry}`] : []));
  return { attempts, result: resultOf(attempts, submitted) };
}

export function useComparer() {
  const comparer = useMemo(() => new Comparer(server), []);
  useEffect(() => () => comparer.dismiss(), []);
  return comparer;
}

/** What a hole's solution runs on: the case that it failed, until the writer chooses another. @param {Result} result */
export function useInput({ attempt, report }) {
  const failing = failingCase(report?.verdict);
  const [chosen, setChosen] = useState(/** @type {{given?: Given} | null} */ (null));
  useEffect(() => setChosen(null), [failing?.input, attempt?.source]);
  const onChoose = (/** @type {Given | undefined} */ given) => setChosen({ given });
  return { given: chosen ? chosen.given : failing, failing, onChoose };
}

/**
 * The explanation of the match on show, asked for only while its tab is open.
 * @param {Wire.LeagueInfo} league
 * @param {Result} result
 * @param {import("./state/selection.js").Selection} selection
 */
export function useExplanation(league, { attempt, shown }, selection) {
  const round = selection.explainedRound.value;
  const wanted = attempt && shown && selection.pictureTab.value === "Why";
  // Where places are drawn from a secret, only the stored match has those of the replay.
  const stored = wanted && league.hill?.has_secret && shown.match.kind !== "trial";
  const ofMatch = useQuery(
    "explain_match",
    stored ? { match: shown.match.id, seat: shown.seat, round } : null,
  );
  const ofSource = useQuery(
    "explain",
    wanted && !stored
      ? { league: league.name, ...lineupOf(shown), source: attempt.source, name: shown.own.name, round }
      : null,
  );
  return stored ? ofMatch : ofSource;
}

/**
 * Each line's share of the cost. It stays in the margin after the explanation is closed, until the match changes.
 * @param {Result} result @param {Wire.Explanation} [explanation]
 */
export function useHeat({ attempt, shown, stale }, explanation) {
  const heat = useRef(
    /** @type {{of: string, lines: import("../parts/explanation.js").Heat[]} | null} */ (null),
  );
  const match = `${shown?.key} ${attempt?.source}`;
  useMemo(() => {
    if (explanation && shown && !stale)
      heat.current = { of: match, lines: heatOf(explanation.warriors[shown.seat]) };
  }, [explanation, stale]);
  return heat.current?.of === match ? heat.current.lines : undefined;
}

/**
 * @param {import("./state/debug-session.js").Run | null} run Null debugs nothing.
 * @param {boolean} canFollow
 * @param {() => {source: string, breakpoints: number[]}} readEditor
 */
export function useDebugSession(run, canFollow, readEditor) {
  const session = useMemo(() => new DebugSession(server, canFollow, readEditor), []);
  useEffect(() => {
    session.load(run);
    return () => session.interrupt();
  }, [JSON.stringify(run)]);
  return session;
}
