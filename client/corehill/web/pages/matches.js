// Watching: the channels, the list of matches, and one match.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { numberParam, param, url } from "../lib/router.js";
import { machine, number, versus } from "../lib/words.js";
import {
  Empty,
  entryLink,
  leagueLink,
  loaded,
  loadedPage,
  Older,
  PAGE,
  Page,
  playerLink,
  Section,
  table,
  tally,
  When,
} from "../parts/basics.js";
import { matchTable, tournamentLink } from "../parts/lists.js";
import { Outcome } from "../parts/report.js";
import { useLayoutEffect } from "../vendor/preact.js";
import { momentOf } from "../viewer/controls.js";
import { Rounds } from "../viewer/rounds.js";
import { useStream } from "../viewer/stream.js";
import { Channel, Viewer } from "../viewer/viewer.js";

const SETTLED_MS = 400;

/** @param {{channel?: string}} props */
export function LivePage({ channel = "main" }) {
  const hills = useQuery("list_leagues", {}).data?.filter((league) => league.hill) ?? [];
  const channels = new Set(["main", ...hills.map((league) => `league:${league.name}`), channel]);
  const [kind, subject] = channel.split(":");
  const filter =
    kind === "league" ? { league: subject } : kind === "tournament" ? { tournament: subject } : {};
  const matches = useQuery("list_matches", { ...filter, limit: 10 }, subject ? channel : "leagues");
  return html`<${Page} title="Watch">
    <nav class="tabs" aria-label="Channels">
      ${[...channels].map(
        (name) =>
          html`<a href=${url(["live", name])} aria-current=${name === channel && "page"}>${name.split(":")[1] ?? "everything"}</a>`,
      )}
    </nav>
    <${Channel} channel=${channel} />
    <${Section} title="Latest matches" more=${html`<a href=${url(["matches"], filter)}>All matches</a>`}>
      ${loaded(matches, "matches", matchTable)}
    <//>
  <//>`;
}

export function MatchesPage() {
  const filter = {
    league: param("league"),
    player: param("player"),
    tournament: param("tournament"),
    entry: numberParam("entry"),
  };
  const before = numberParam("before");
  const matches = useQuery(
    "list_matches",
    { ...filter, before, limit: PAGE },
    ...(before ? [] : ["leagues"]),
  );
  const chosen = Object.entries(filter).find(([, value]) => value !== undefined);
  return html`<${Page} title="Matches" below=${chosen ? `Of ${chosen.join(" ")}, newest first.` : "Every battle, newest first."}>
    ${loaded(matches, "matches", (rows) => html`${matchTable(rows)}<${Older} rows=${rows} />`)}
  <//>`;
}

/** @param {{detail: Wire.MatchDetail}} props */
function Match({ detail }) {
  const { info, verdict } = detail;
  const round = Math.max(0, Math.min(info.rounds, numberParam("round") ?? 1) - 1);
  const tick = numberParam("tick");
  const stream = useStream({ match: info.id, round, tick, paused: tick !== undefined });

  // The address bar follows a paused replay, so that a reload or a bookmark comes back to it.
  useLayoutEffect(() => {
    let timer = 0;
    const stop = stream.picture.listen((picture) => {
      clearTimeout(timer);
      if (picture?.frame.paused)
        timer = setTimeout(() => history.replaceState(null, "", momentOf(picture)), SETTLED_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [stream]);

  const judged = { verdict, ranks: {}, departures: [], notes: [] };
  return html`
    <${Viewer} stream=${stream} />
    <div class="columns uneven">
      <${Rounds} detail=${detail} stream=${stream} />
      <${Section} title="Result">
        ${verdict ? html`<${Outcome} report=${judged} entry=${null} />` : seatTable(info)}
        ${detail.definition && html`<p class="dim">Check it at home with <code>corehill verify ${info.id}</code>.</p>`}
      <//>
    </div>`;
}

/** @param {Wire.MatchInfo} info */
const seatTable = (info) =>
  table(
    info.seats,
    [
      ["Warrior", (seat) => html`${entryLink(seat)}<small>${playerLink(seat.player)}</small>`],
      ["Won, tied, lost", tally],
      ["Points", (seat) => number(seat.points), "number strong"],
    ],
    "",
  );

/** @param {{id: number}} props */
export function MatchPage({ id }) {
  return loadedPage(useQuery("get_match", { match: id }, `match:${id}`), "this match", (detail) => {
    const { info } = detail;
    const task =
      info.task && html` · <a href=${url(["leagues", info.league, "tasks", info.task])}>${info.task}</a>`;
    const above = html`${machine(info.game)} · ${leagueLink(info.league)}${task}
      ${info.tournament && html` · ${tournamentLink(info.tournament)}`}${info.finished_at && html` · <${When} at=${info.finished_at} />`}`;
    const unplayed =
      info.status === "pending"
        ? "It is in the queue, and will start here once it has been played."
        : "It could not be played, and has been set aside.";
    const withheld = info.mode === "battle" && !detail.definition;
    const played = withheld
      ? html`<${Empty}>One of its entries was removed, so it can no longer be watched.<//>${seatTable(info)}`
      : html`<${Match} detail=${detail} />`;
    return html`<${Page} title=${info.task ? `${versus(info)}, by ${info.seats[0].player}` : versus(info)} above=${above}>
      ${info.status === "finished" ? played : html`<${Empty}>${unplayed}<//>`}
    <//>`;
  });
}
