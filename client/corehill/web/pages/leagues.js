// The list of leagues, and one league's page.

import { html } from "../lib/html.js";
import { credit } from "../lib/labels.js";
import { useQuery } from "../lib/query.js";
import { amended, go, numberParam, param, url } from "../lib/router.js";
import { operator } from "../lib/site.js";
import { machine, number, scoreInWords } from "../lib/words.js";
import { Choice, Empty, loaded, loadedPage, Page, Section, Seeding } from "../parts/basics.js";
import { ContestNotice } from "../parts/contests.js";
import { Crown, HillSkyline } from "../parts/skyline.js";
import { Embed } from "../parts/snippets.js";
import { HowToWin } from "../parts/statement.js";
import { Hill } from "./hill.js";
import { Course } from "./tasks.js";

/** @param {{league: Wire.LeagueInfo}} props */
function HillCard({ league }) {
  const { name, title, game, leader, seeding, hill } = league;
  return html`
    <a class="card league" href=${url(["leagues", name])}>
      <${HillSkyline} league=${league} />
      <span class="label">${title} · ${machine(game)}</span>
      <strong><bdi>${leader?.name ?? "No king yet"}</bdi></strong>
      <span class="dim">${leader ? `by ${credit(leader)}, with ${scoreInWords(leader.score, hill?.ranking)}` : "The first warrior takes it."}</span>
      ${seeding && html`<span class="dim">Being seeded: ${seeding.done} of ${seeding.total}</span><progress max=${seeding.total} value=${seeding.done} aria-hidden="true"></progress>`}
    </a>`;
}

/** @param {{league: Wire.LeagueInfo}} props */
const CourseCard = ({ league: { name, title, game, description, leader } }) => html`
  <a class="card league" href=${url(["leagues", name])}>
    <span class="label">${machine(game)}</span>
    <strong>${title}</strong>
    <span class="dim">${description}</span>
    ${leader && html`<span class="leader"><${Crown} /> ${leader.player} <span class="dim">${number(leader.score)}</span></span>`}
  </a>`;

/** @param {Wire.LeagueInfo[]} leagues */
export const leagueCards = (leagues) =>
  leagues.length
    ? html`<div class="cards">
        ${leagues.map((one) => html`<${one.hill ? HillCard : CourseCard} key=${one.name} league=${one} />`)}
      </div>`
    : html`<${Empty}>This server has none. Ask ${operator()} to add one with a league file.<//>`;

export function LeaguesPage() {
  const leagues = useQuery("list_leagues", {}, "leagues");
  return html`<${Page} title="Leagues" below="Fight for a place on a hill, or solve puzzles in the fewest words and steps.">
    ${loaded(
      leagues,
      "the leagues",
      (all) => html`
        <${Section} title="Hills">${leagueCards(all.filter((one) => one.hill))}<//>
        <${Section} title="Missions and golf">${leagueCards(all.filter((one) => !one.hill))}<//>`,
    )}
  <//>`;
}

/** @param {{league: string}} props */
export function LeaguePage({ league }) {
  const query = useQuery("get_league", { league, season: numberParam("season") }, `league:${league}`);
  return loadedPage(query, "this league", (info) => {
    const seasons = Array.from({ length: info.seasons }, (_, index) => [
      `${index + 1}`,
      `Season ${index + 1}`,
    ]);
    const view = { season: param("season"), by: param("by"), metric: param("metric") };
    const actions = html`
      ${info.seasons > 1 && html`<${Choice} label="Season" value=${`${info.season}`} options=${seasons} onPick=${(/** @type {string} */ season) => go(amended({ season, offset: null, at: null }))} />`}
      <${Embed} what="board" title=${info.title} page=${url(["leagues", info.name], view)} />
      ${
        info.open &&
        info.hill &&
        html`<a class="button" href=${url(["live", `league:${info.name}`])}>Watch live</a>
          <a class="button primary" href=${url(["editor"], { league: info.name })}>Challenge</a>`
      }`;
    const above = `${machine(info.game)} · ${info.format}${info.open ? "" : " · closed"}`;
    return html`<${Page} title=${info.title} above=${above} below=${info.description} actions=${actions}>
      <${ContestNotice} league=${info} />
      ${!info.hill && html`<${HowToWin} league=${info} />`}
      <${Seeding} seeding=${info.seeding} />
      <${info.hill ? Hill : Course} league=${info} view=${param("view")} />
    <//>`;
  });
}
