import { html } from "../lib/html.js";
import { credit, labeller } from "../lib/labels.js";
import { useQuery } from "../lib/query.js";
import { account } from "../lib/server.js";
import { number } from "../lib/words.js";

const LOWEST = 0.08;
/** A lower column has no room for its name. */
const NAMED_ABOVE = 0.2;
/** More columns would be too thin to read. */
const MOST_COLUMNS = 20;

export const Crown = () =>
  html`<svg class="crown" viewBox="0 0 14 10" role="img" aria-label="King"><path d="M1 10L0 2l4 3l3-5l3 5l4-3l-1 8z" /></svg>`;

/**
 * A hill drawn as one: the king at the summit, and the others down both slopes, as high as their scores.
 * The table beside it says the same, so it is hidden from screen readers and the Tab key.
 * @param {{standings: Wire.Standing[], named?: boolean, total?: number}} props
 */
export function Skyline({ standings, named, total = standings.length }) {
  const me = account.name.value;
  const label = labeller(standings);
  const best = standings[0]?.score || 1;
  const own = standings.slice(MOST_COLUMNS).find((one) => one.player === me);
  const shown = own ? [...standings.slice(0, MOST_COLUMNS - 1), own] : standings.slice(0, MOST_COLUMNS);
  const note = `The best ${shown.length - Number(Boolean(own))} of ${number(total)}${own ? ", and yours" : ""}`;
  const slope = (/** @type {number} */ side) => shown.filter((_, index) => index % 2 === side);
  const column = (/** @type {Wire.Standing} */ one) => html`
    <${named ? "a" : "span"} key=${one.entry} href=${named && `/entries/${one.entry}`} tabindex=${named && -1}
      class=${`${one === standings[0] ? "king" : ""} ${one.player === me ? "mine" : ""}`}
      title="${one.rank}. ${one.name} by ${credit(one)}: ${number(one.score)}"
      style=${{ "--height": LOWEST + ((1 - LOWEST) * one.score) / best }}>
      ${one === standings[0] && html`<${Crown} />`}
      ${named && html`<b>${one.rank}</b>${one.score > best * NAMED_ABOVE && html`<bdi>${label(one)}</bdi>`}`}
    <//>`;
  return html`<div class=${named ? "skyline named" : "skyline"} aria-hidden="true">
    ${[...slope(1).reverse(), ...slope(0)].map(column)}
  </div>
  ${named && shown.length < total && html`<p class="skyline-note" aria-hidden="true">${note}</p>`}`;
}

/** A hill's skyline, for which it asks for only the leaders and the reader's own. @param {{league: Wire.LeagueInfo, metric?: string, named?: boolean}} props */
export function HillSkyline({ league: { name, season, members }, metric, named }) {
  const player = account.name.value;
  const [board, topic] = [{ league: name, season, metric, limit: MOST_COLUMNS }, `league:${name}`];
  const leaders = useQuery("get_leaderboard", board, topic).data ?? [];
  const own =
    useQuery("get_leaderboard", player && members > MOST_COLUMNS ? { ...board, player } : null, topic).data ??
    [];
  const lower = own.filter(({ entry }) => leaders.length && leaders.every((one) => one.entry !== entry));
  if (named && !leaders.length) return null;
  return html`<${Skyline} standings=${[...leaders, ...lower]} total=${members} named=${named} />`;
}
