// A tournament on the projector: its entrants, then its broadcast, then its podium.

import { Countdown, useNow } from "../lib/clock.js";
import { CLOSING_SECONDS } from "../lib/constants.js";
import { titleOf, useTournament } from "../lib/events.js";
import { html } from "../lib/html.js";
import { counted, number } from "../lib/words.js";
import { loaded } from "../parts/basics.js";
import { isKnockOut, stagesOf, Tree } from "../parts/bracket.js";
import { tiebreakOf, usePairings } from "../parts/pairings.js";
import { Lobby } from "./lobby.js";
import { Board, Featured, Podium, Scene } from "./parts.js";

/** @typedef {{tournament: Wire.Tournament}} Props */

const MOST_GAMES = 8;
const MOST_STAGES = 3;

/** @param {Wire.Tournament} tournament @param {Wire.Pairing} [onAir] @returns {import("./parts.js").Line[]} */
const linesOf = ({ standings }, onAir) =>
  standings.map(({ rank, player, name, score, medal, seed }) => ({
    rank,
    name: player,
    detail: name,
    figure: number(score),
    medal,
    lit: onAir?.seeds.includes(seed),
  }));

/** @param {Wire.Tournament} tournament @param {number | null} seed */
const playerAt = ({ standings }, seed) => standings.find((row) => row.seed === seed)?.player ?? "nobody";

/** @param {Wire.Tournament} tournament @param {Wire.Pairing} pairing */
const meeting = (tournament, { seeds }) =>
  html`<b>${playerAt(tournament, seeds[0])}</b> against <b>${playerAt(tournament, seeds[1])}</b>`;

/** @param {Wire.Tournament} tournament @param {Wire.Pairing} pairing */
function outcome(tournament, pairing) {
  const { seeds, wins, winner, status } = pairing;
  const first = winner === seeds[1] ? 1 : 0;
  const [one, other] = [seeds[first], seeds[1 - first]].map((seed) => playerAt(tournament, seed));
  if (status === "forfeit") return html`<b>${one}</b> beats ${other} by forfeit`;
  const verb = winner === null || pairing.tiebreak ? "draws with" : "beats";
  const tiebreak = pairing.tiebreak && `, and wins ${tiebreakOf(pairing)}`;
  return html`<b>${one}</b> ${verb} ${other}, <span class="score">${wins[first]}–${wins[1 - first]}</span>${tiebreak}`;
}

/** The part of a bracket that has the present round. @param {Props & {pairings: Wire.Pairing[], focus: Wire.Pairing}} props */
function Nearby({ tournament, pairings, focus }) {
  const stages = stagesOf(pairings, focus.bracket);
  const first = Math.max(0, Math.min(focus.stage - 1, stages.length - MOST_STAGES));
  const shown = stages.slice(first, first + MOST_STAGES);
  const parts = Math.ceil(shown[0].games.length / MOST_GAMES);
  const part = Math.floor((focus.position * parts) / stages[focus.stage - 1].games.length);
  const cut = shown.map(({ name, games }) => ({
    name,
    games: games.slice((part * games.length) / parts, ((part + 1) * games.length) / parts),
  }));
  return html`<section class="nearby" aria-label="Bracket" style=${{ "--games": cut[0].games.length }}>
    <${Tree} tournament=${tournament} stages=${cut} lit=${focus.id} byPlayer />
  </section>`;
}

/** @param {Props} props */
function Broadcast({ tournament }) {
  const { name, round, rounds, cues, between_rounds, next_round_at, pace } = tournament;
  const isBracket = isKnockOut(tournament);
  const pairings = usePairings(name, isBracket ? {} : { round }).data ?? [];
  const now = useNow();
  const cued = cues.flatMap((cue) =>
    pairings.filter((one) => one.id === cue.pairing).map((pairing) => ({ ...cue, pairing })),
  );
  const pause = cued.length > 1 ? (cued[1].starts_at - cued[0].ends_at) / 2 : Infinity;
  const up = cued.filter((cue, at) => at === 0 || cue.starts_at - pause <= now).at(-1);
  const following = cued.find((cue) => up && cue.starts_at > up.starts_at)?.pairing;
  const awaited = pairings.find((one) => one.status === "waiting" && !one.seeds.includes(null));
  const last = cued.filter((cue) => cue.pairing.status === "played").at(-1)?.pairing;
  const focus = up?.pairing ?? pairings.find((one) => one.round === round);

  let over = null;
  const isOver = tournament.status === "finished";
  if (isOver) over = html`<p><${LastWord} tournament=${tournament} /></p>`;
  else if (pace && !up) over = html`<p>Round ${round} is being played</p>`;
  else if (up && now < up.starts_at)
    over = html`<p>${meeting(tournament, up.pairing)}</p><strong role="timer">${Math.ceil(up.starts_at - now)}</strong>`;
  else if (up?.pairing.status === "played") over = html`<p>${outcome(tournament, up.pairing)}</p>`;

  const stage = isBracket && focus ? focus.stage_title : `Round ${round} of ${rounds}`;
  const state =
    isOver || !between_rounds
      ? stage
      : next_round_at
        ? html`Next round in <b role="timer"><${Countdown} to=${next_round_at} /></b>`
        : "The next round is coming up";
  const next = following ?? awaited;
  const foot = html`<span>${tournament.note || (last && outcome(tournament, last))}</span>
    <span>${next ? html`<span class="label">Next</span> ${meeting(tournament, next)}` : round < rounds && html`<span class="label">Next</span> round ${round + 1}`}</span>`;
  return html`<${Scene} title=${titleOf(tournament)} state=${state} foot=${foot} layout="show">
    <${Featured} channel="tournament:${name}">${over && html`<div class="overlay">${over}</div>`}<//>
    ${
      isBracket
        ? focus && html`<${Nearby} tournament=${tournament} pairings=${pairings} focus=${focus} />`
        : html`<${Board} title="Standings" lines=${linesOf(tournament, up?.pairing)} rows=${16} columns=${2} />`
    }
  <//>`;
}

/** How the last game went. @param {Props} props */
export function LastWord({ tournament }) {
  const played = usePairings(tournament.name, { round: tournament.round }).data?.filter(
    (one) => one.status === "played" || one.status === "forfeit",
  );
  const decisive = isKnockOut(tournament) && played?.at(-1);
  return html`<span>${decisive ? html`<span class="label">The final</span> ${outcome(tournament, decisive)}` : tournament.winners.length > 0 && html`<span class="label">The tournament</span> goes to <b>${tournament.winners.join(", ")}</b>`}</span>`;
}

/** Whether a paced tournament has only just ended, so that its last result is still up. @param {Wire.Tournament | undefined} tournament @param {number} now */
export const isClosing = (tournament, now) =>
  tournament?.status === "finished" &&
  Boolean(tournament.pace) &&
  now < (tournament.ended_at ?? 0) + CLOSING_SECONDS;

/** @param {Props & {isFinal?: boolean}} props A contest's final has no podium, since the contest's follows. */
function Stage({ tournament, isFinal }) {
  const now = useNow();
  const { status, starts_at, standings } = tournament;
  const title = titleOf(tournament);
  if (status === "running" || isClosing(tournament, now) || (isFinal && status === "finished"))
    return html`<${Broadcast} tournament=${tournament} />`;
  if (status === "finished") {
    const lines = linesOf(tournament);
    return html`<${Scene} title=${title} state="Finished" layout="podium" foot=${html`<${LastWord} tournament=${tournament} />`}>
      <${Podium} lines=${lines} /><${Board} title="Final standings" lines=${lines} rows=${16} />
    <//>`;
  }
  const state =
    status === "cancelled"
      ? "Called off"
      : starts_at
        ? html`Starts in <b role="timer"><${Countdown} to=${starts_at} /></b>`
        : "Taking entries";
  return html`<${Lobby} title=${title} state=${state} description=${tournament.note || tournament.description}
    heading=${counted(standings.length, "entrant")} names=${standings.map((row) => row.player)} />`;
}

/** @param {{name: string, isFinal?: boolean}} props */
export const TournamentScene = ({ name, isFinal }) =>
  loaded(
    useTournament(name),
    "the tournament",
    (tournament) => html`<${Stage} tournament=${tournament} isFinal=${isFinal} />`,
  );
