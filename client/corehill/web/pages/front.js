import { currentOf, useContests } from "../lib/events.js";
import { html } from "../lib/html.js";
import { machineNamed } from "../lib/machines.js";
import { textOf } from "../lib/manual.js";
import { useNextStep } from "../lib/path.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { site, useSitePage } from "../lib/site.js";
import { loaded, Section, useTitle } from "../parts/basics.js";
import { eventTable, tournamentTable } from "../parts/lists.js";
import { drawBlock } from "../parts/markdown.js";
import { Channel } from "../viewer/viewer.js";
import { leagueCards } from "./leagues.js";

const SHOWN = 6;
const SHORT_HEADING = 30;
const LONGEST_HEADING = 60;
const LONGEST_LEDE = 300;
const LEDE =
  "Write a few instructions, and set them loose on a grid of tiny computers. They copy themselves, fight for ground and turn energy into points. The highest score wins.";

/** The welcome's title and first paragraph go beside the live match if they fit there, and the rest below. */
function useWelcome() {
  const { data, error } = useSitePage("welcome");
  const { title = "", blocks = [] } = data ?? {};
  const [first] = blocks;
  const hasLede = first?.[0] === "p" && textOf(first).length <= LONGEST_LEDE;
  const hasHeading = title.length <= LONGEST_HEADING;
  const loading = !data && !error && site.value.pages.includes("welcome");
  return {
    heading: (hasHeading && title) || site.value.name,
    lede: hasLede ? first.slice(2).map(drawBlock) : !loading && LEDE,
    rest: [...(hasHeading ? [] : [["h2", {}, title]]), ...blocks.slice(hasLede ? 1 : 0)].map(drawBlock),
  };
}

function Tournaments() {
  const running = useQuery("list_tournaments", { status: "running", limit: SHOWN }, "tournaments");
  const latest = useQuery("list_tournaments", { limit: SHOWN }, "tournaments");
  return loaded(latest, "tournaments", (rows) => {
    const first = running.data ?? [];
    const others = rows.filter((one) => !first.some(({ id }) => id === one.id));
    return tournamentTable([...first, ...others].slice(0, SHOWN));
  });
}

/** @param {Wire.LeagueInfo} [hill] */
function submitCommand(hill) {
  const extension = hill && machineNamed(hill.game)?.extensions[0];
  return `corehill submit ${extension ? `warrior${extension}` : "FILE"} --league ${hill?.name ?? "LEAGUE"} --wait`;
}

/** @param {{hill?: Wire.LeagueInfo}} props */
const Joining = ({ hill }) => html`
  <div class="steps">
    <div class="card">
      <h3>Learn</h3>
      <p>The missions teach the game a step at a time, with the <a href="/learn">manual</a> beside them.</p>
    </div>
    <div class="card">
      <h3>Try</h3>
      <p>Play a whole hill from the <a href="/editor">editor</a>, and see why you lose. That needs no account.</p>
    </div>
    <div class="card">
      <h3>Submit</h3>
      <p><a href="/register">Pick a name</a> and submit. Your warrior duels every member and takes its rank.</p>
    </div>
  </div>
  <p class="dim">Or from a terminal, with Corehill installed:</p>
  <pre class="commands" tabindex="0">${[
    `export COREHILL_SERVER=${location.origin}`,
    "corehill register NAME",
    submitCommand(hill),
  ].join("\n")}</pre>`;

export function FrontPage() {
  useTitle("");
  const leagues = useQuery("list_leagues", {}, "leagues");
  const events = useQuery("list_history", { limit: SHOWN }, "leagues");
  const next = useNextStep(leagues.data);
  const contest = currentOf(useContests().data);
  const { heading, lede, rest } = useWelcome();
  const cards = (/** @type {boolean} */ ofHills) =>
    loaded(leagues, "the leagues", (all) => leagueCards(all.filter((one) => Boolean(one.hill) === ofHills)));
  return html`
    <div class="front one-screen">
      <header class="hero">
        ${heading ? html`<h1 class=${heading.length > SHORT_HEADING ? "long" : ""}><bdi>${heading}</bdi></h1>` : html`<h1>Small programs. <em>One hill.</em></h1>`}
        <p class="lede">${lede}</p>
        <div class="actions">
          ${contest && html`<a class="button primary" href=${url(["contests", contest.name])}>Go to the contest</a>`}
          <a class="button ${contest ? "" : "primary"}" href=${next?.address ?? "/editor"}>${next?.label ?? "Start"}</a>
          <a class="button" href="/learn">Learn the game</a>
        </div>
        <p class="dim">Nothing to install, and no account until you submit.</p>
      </header>
      <${Channel} channel="main" />
    </div>
    ${rest.length > 0 && html`<section class="section prose markdown" aria-label="Welcome">${rest}</section>`}
    <${Section} title="The kings" more=${html`<a href="/fame">Hall of fame</a>`}>${cards(true)}<//>
    <div class="columns">
      <${Section} title="Recent challenges" more=${html`<a href="/queue">The queue</a>`}>
        ${loaded(events, "challenges", eventTable)}
      <//>
      <${Section} title="Tournaments" more=${html`<a href="/tournaments">All tournaments</a>`}><${Tournaments} /><//>
    </div>
    <${Section} title="Puzzles">${cards(false)}<//>
    <${Section} title="How to join"><${Joining} hill=${leagues.data?.find((one) => one.for_newcomers)} /><//>`;
}
