// What there is to show of an attempt: its report, its matches, and the one match that is on show.

/** A match from one seat's side. A trial has no entry. @param {Wire.MatchInfo} match @param {number | null} entry */
export function sidesOf(match, entry) {
  const seat = Math.max(
    0,
    match.seats.findIndex((one) => one.entry === entry),
  );
  const rivals = match.seats.filter((_, at) => at !== seat);
  return { match, seat, own: match.seats[seat], rivals, key: rivals.map((one) => one.entry).join() };
}

/** @typedef {ReturnType<typeof sidesOf>} Sides */

/**
 * @param {import("./attempts.js").Attempts} attempts
 * @param {import("../../lib/query.js").Query<Wire.EntryDetail>} [entry] The entry, if the attempt is a submission.
 */
export function resultOf(attempts, entry = {}) {
  const attempt = attempts.latest.value;
  const { live, sending, error = entry.error } = attempts.status.value;
  const submitted = entry.data;
  const report = submitted?.report ?? live?.report ?? attempt?.report;
  const freshest = (/** @type {Wire.MatchInfo} */ match) =>
    live?.matches.find(({ id }) => id === match.id) ?? match;
  const matches = (report?.matches.map(freshest) ?? live?.matches ?? []).map((match) =>
    sidesOf(match, attempt?.entry ?? null),
  );
  const best = matches.find(({ match }) => match.id === report?.best_match);
  // Until a report gives the board's order, no match is shown, or the picture would jump from one to another.
  /** @type {Sides | undefined} */
  const shown = matches.find(({ key }) => key === attempt?.chosen) ?? best ?? (report && matches[0]);
  const replay =
    shown?.match.status === "finished" && !attempts.expired
      ? { match: shown.match.id, trial: shown.match.kind === "trial" }
      : null;
  return { attempt, live, sending, error, submitted, report, matches, shown, replay, stale: attempts.stale };
}

/** @typedef {ReturnType<typeof resultOf>} Result */

/**
 * Whom to explain or debug against: the opponent that is chosen, or else those of the match on show.
 * @param {Sides | undefined} shown @param {number} [chosen] @param {number} [fallback]
 */
export function lineupOf(shown, chosen, fallback) {
  if (shown && (chosen === undefined || shown.key === `${chosen}`))
    return { opponents: shown.rivals.map((one) => one.entry ?? 0), seat: shown.seat };
  const opponent = chosen ?? fallback;
  return { opponents: opponent === undefined ? [] : [opponent], seat: undefined };
}
