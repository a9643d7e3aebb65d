// Watching: the channels, the list of matches, and one match.

import { html } from "../lib/html.js";
import { machineNamed } from "../lib/machines.js";
import { seatOf } from "../lib/players.js";
import { useQuery } from "../lib/query.js";
import { numberParam, param, url } from "../lib/router.js";
import { account } from "../lib/server.js";
import { titleOfSubject } from "../lib/titles.js";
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
  taskLink,
  useTitle,
  When,
} from "../parts/basics.js";
import { Explained } from "../parts/explanation.js";
import { matchTable, tournamentLink } from "../parts/lists.js";
import { tiebreakOf } from "../parts/pairings.js";
import { Panes, Switch } from "../parts/panes.js";
import { Judged } from "../parts/report.js";
import { creditLink } from "../parts/warriors.js";
import { useLayoutEffect, useState } from "../vendor/preact.js";
import { momentAsked, momentOf } from "../viewer/controls.js";
import { failingCase, GivenInput } from "../viewer/given.js";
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
  useTitle("Watch");
  return html`
    <div class="one-screen">
      <header class="strip">
        <h1>Watch</h1>
        <nav class="tabs" aria-label="Channels">
          ${[...channels].map(
            (name) =>
              html`<a href=${url(["live", name])} aria-current=${name === channel && "page"}><bdi>${name === "main" ? "Everything" : titleOfSubject(name)}</bdi></a>`,
          )}
        </nav>
      </header>
      <${Channel} channel=${channel} />
    </div>
    <${Section} title="Latest matches" more=${html`<a href=${url(["matches"], filter)}>All matches</a>`}>
      ${loaded(matches, "matches", matchTable)}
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
  const [kind, name] = Object.entries(filter).find(([, value]) => value !== undefined) ?? [];
  const chosen =
    kind && (["league", "tournament"].includes(kind) ? titleOfSubject(`${kind}:${name}`) : `${kind} ${name}`);
  return html`<${Page} title="Matches" below=${chosen ? `Of ${chosen}, newest first.` : "Every battle, newest first."}>
    ${loaded(matches, "matches", (rows) => html`${matchTable(rows)}<${Older} rows=${rows} />`)}
  <//>`;
}

/** @param {{detail: Wire.MatchDetail}} props */
function Match({ detail }) {
  const { info, verdict } = detail;
  const start = momentAsked(info);
  const [failing, input] = [failingCase(verdict), param("input")];
  const linked =
    input === undefined ? (start.paused ? undefined : failing) : { input, seed: numberParam("seed") };
  const [chosen, choose] = useState(
    /** @type {{given?: import("../viewer/stream.js").Given} | null} */ (null),
  );
  const given = chosen ? chosen.given : linked;
  const stream = useStream({
    match: info.id,
    given,
    ...(chosen ? {} : start),
  });
  const player = account.name.value;
  const seat = Math.min(info.seats.length - 1, numberParam("seat") ?? seatOf(info.seats, player));
  const explains = info.mode === "battle" && machineNamed(info.game)?.explains;
  const [view, setView] = useState(explains && param("view") === "why" ? "Why" : "Result");

  // The address bar follows a paused replay, so that a reload or a bookmark comes back to it.
  useLayoutEffect(() => {
    let timer = 0;
    const stop = stream.picture.subscribe((picture) => {
      clearTimeout(timer);
      if (picture?.frame.paused)
        timer = setTimeout(() => history.replaceState(null, "", momentOf(picture)), SETTLED_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [stream]);

  const result = () => html`
    ${verdict ? html`<${Judged} verdict=${verdict} />` : seatTable(info)}
    ${info.tournament && html`<${Tiebreak} info=${info} tournament=${info.tournament} />`}
    ${info.mode === "golf" && html`<${GivenInput} given=${given} failing=${failing} onChoose=${(/** @type {typeof failing} */ given) => choose({ given })} />`}
    <${Rounds} detail=${detail} stream=${stream} />
    ${detail.definition && html`<p class="dim">Check it at home with <code>corehill verify ${info.id}</code>.</p>`}
    ${detail.private && html`<p class="dim">A source is private, so <code>corehill verify</code> waits until it is opened.</p>`}`;
  return html`<${Panes} name="match" shares=${[68, 32]}>
    <${Viewer} stream=${stream} seat=${seat} />
    <div class="box">
      <${Switch} label="About this match" options=${explains ? ["Result", "Why"] : ["Result"]} value=${view} onPick=${setView} />
      <div class="inside">${view === "Why" ? html`<${Why} info=${info} seat=${seat} stream=${stream} />` : result()}</div>
    </div>
  <//>`;
}

/** @param {{info: Wire.MatchInfo, seat: number, stream: import("../viewer/stream.js").Stream}} props */
function Why({ info, seat, stream }) {
  const [round, setRound] = useState(/** @type {number | undefined} */ (undefined));
  const explanation = useQuery("explain_match", { match: info.id, seat, round });
  const [own, rival] = [info.seats[seat], info.seats[seat ? 0 : 1]];
  return html`
    <${Explained} query=${explanation} game=${info.game} seat=${seat} round=${round} onRound=${setRound}
      onMoment=${(/** @type {number} */ round, /** @type {number} */ tick) => stream.steer({ round, tick, paused: true })} />
    ${explanation.data?.warriors[seat].source && html`<p><a class="button" href=${url(["editor"], { league: info.league, from: own.entry, opponent: rival?.entry })}>Edit a copy, and debug it</a></p>`}`;
}

/** Who went on from a drawn knock-out game. @param {{info: Wire.MatchInfo, tournament: string}} props */
function Tiebreak({ info, tournament }) {
  const game = useQuery("list_pairings", { tournament, match: info.id }).data?.[0];
  if (!game?.tiebreak) return null;
  const { player } = info.seats[game.seeds.indexOf(game.winner)];
  return html`<p class="tiebreak">The game was drawn, and ${playerLink(player)} won it ${tiebreakOf(game)}.</p>`;
}

/** @param {Wire.MatchInfo} info */
const seatTable = (info) =>
  table(
    info.seats,
    [
      ["Warrior", (seat) => html`${entryLink(seat)}<small>${creditLink(seat)}</small>`],
      ["Won, tied, lost", tally],
      ["Points", (seat) => number(seat.points), "number strong"],
    ],
    "",
  );

/** @param {{id: number}} props */
export function MatchPage({ id }) {
  return loadedPage(useQuery("get_match", { match: id }, `match:${id}`), "this match", (detail) => {
    const { info } = detail;
    const task = info.task && html` · ${taskLink(info.league, info.task)}`;
    const above = html`${machine(info.game)} · ${leagueLink(info.league)}${task}
      ${info.tournament && html` · ${tournamentLink(info.tournament)}`}${info.finished_at && html` · <${When} at=${info.finished_at} />`}`;
    const unplayed =
      info.status === "pending"
        ? `It ${info.tournament ? "is yet to be played or broadcast" : "is in the queue"}, and will start here once its result is out.`
        : "It could not be played, and has been set aside.";
    const withheld = info.mode === "battle" && !detail.definition && !detail.private;
    const title = info.task ? `${versus(info)}, by ${info.seats[0].player}` : versus(info);
    if (info.status === "finished" && !withheld) {
      return html`<div class="one-screen"><${Page} title=${title} above=${above}><${Match} detail=${detail} /><//></div>`;
    }
    const removed = html`<${Empty}>One of its entries was removed, so it can no longer be watched.<//>${seatTable(info)}`;
    return html`<${Page} title=${title} above=${above}>
      ${info.status === "finished" ? removed : html`<${Empty}>${unplayed}<//>`}
    <//>`;
  });
}
