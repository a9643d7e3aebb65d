// A contest on the projector. It shows the public boards, even under a host's login.

import { useNow } from "../lib/clock.js";
import { useContest, useTournament } from "../lib/events.js";
import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { account } from "../lib/server.js";
import { toldApart } from "../lib/words.js";
import { badge, loaded } from "../parts/basics.js";
import { Phase } from "../parts/contests.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { Lobby } from "./lobby.js";
import { Board, Featured, Podium, Scene } from "./parts.js";
import { isClosing, LastWord, TournamentScene } from "./tournament.js";

/** @param {{contest: Wire.Contest}} props */
function Stage({ contest }) {
  const { title, status, standings, frozen_at, tournament } = contest;
  const policy = useRegistration().data;
  const greets = account.host.value && status === "planned";
  const players = useQuery("list_players", greets ? { limit: 200 } : null, "players").data ?? [];
  const final = useTournament(
    ["final", "finished"].includes(status) && contest.has_final ? tournament : null,
  ).data;
  const state = html`<${Phase} contest=${contest} />`;
  const now = useNow();
  // The contest's end can be heard of before its final's.
  const isFinalOn = status === "final" || final?.status === "running" || isClosing(final, now);
  if (isFinalOn) return html`<${TournamentScene} name=${tournament} isFinal />`;
  if (status === "planned") {
    const names = players
      .filter((one) => !one.banned && !one.host && !one.awaiting_approval)
      .map((one) => one.name);
    return html`<${Lobby} title=${title} state=${state} description=${contest.description} heading="Welcome" names=${names} />`;
  }
  const written = toldApart(standings.map((row) => row.score));
  const lines = standings.map(({ rank, player, score, medal }) => ({
    rank,
    name: player,
    figure: written(score),
    medal,
  }));
  const board = (/** @type {number} */ rows, /** @type {number} */ columns) =>
    html`<${Board} title=${html`Overall ranking ${frozen_at && badge("frozen")}`} lines=${lines} rows=${rows} columns=${columns} empty="Nobody has scored yet." />`;
  if (status === "finished") {
    return html`<${Scene} title=${title} state=${state} layout="podium" foot=${final ? html`<${LastWord} tournament=${final} />` : contest.note}>
      <${Podium} lines=${lines} />${board(16, 1)}
    <//>`;
  }
  const hill = status === "running" && contest.parts.find((part) => part.kind === "hill");
  return html`<${Scene} title=${title} state=${state} layout=${hill ? "show" : "board"} foot=${contest.note}>
    ${hill && html`<${Featured} channel="league:${hill.league}" />`}
    <div class="beside">${hill ? board(15, 2) : board(10, 3)}${status === "running" && html`<${Joining} policy=${policy} />`}</div>
  <//>`;
}

/** @param {{name: string}} props */
export const ContestScene = ({ name }) =>
  loaded(useContest(name), "the contest", (contest) => html`<${Stage} contest=${contest} />`);
