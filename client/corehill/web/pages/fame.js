// The hall of fame, and the ratings.

import { html } from "../lib/html.js";
import { machines } from "../lib/machines.js";
import { useQuery } from "../lib/query.js";
import { numberParam, param } from "../lib/router.js";
import { machine, number } from "../lib/words.js";
import {
  entryLink,
  Lower,
  leagueLink,
  loaded,
  PAGE,
  Page,
  place,
  playerLink,
  Section,
  Tabs,
  table,
  When,
} from "../parts/basics.js";
import { isMine } from "../parts/lists.js";
import { creditLink } from "../parts/warriors.js";

/** @param {Wire.Reign[]} reigns */
const reignTable = (reigns) =>
  table(
    reigns,
    [
      ["King", (reign) => html`${entryLink(reign)}<small>${creditLink(reign)}</small>`],
      ["Hill", (reign) => leagueLink(reign.league)],
      ["Crowned", (reign) => html`<${When} at=${reign.crowned_at} />`, "dim wide"],
      ["Defences", (reign) => number(reign.defences), "number strong"],
    ],
    "No hill has had a king yet.",
    isMine,
  );

/** @param {Wire.HallOfFame} hall */
const contents = ({ kings, reigns, longest_lived }) => html`
  <${Section} title="Today's kings">${reignTable(kings)}<//>
  <div class="columns">
    <${Section} title="The longest reigns">${reignTable(reigns)}<//>
    <${Section} title="The longest-lived">
      ${table(
        longest_lived,
        [
          [
            "Warrior",
            (one) => html`${entryLink({ entry: one.id, name: one.name })}<small>${creditLink(one)}</small>`,
          ],
          ["Hill", (one) => leagueLink(one.league)],
          ["Age", (one) => number(one.age), "number strong"],
        ],
        "No warrior has survived a challenge yet.",
        isMine,
      )}
    <//>
  </div>`;

export const FamePage = () => html`
  <${Page} title="Hall of fame" below="Those who took a hill, and those who would not leave one."
    actions=${html`<a class="button" href="/ratings">Ratings</a>`}>
    ${loaded(useQuery("get_hall_of_fame", {}, "leagues"), "the hall of fame", contents)}
  <//>`;

export function RatingsPage() {
  const leagues = useQuery("list_leagues", {}).data;
  const hills = leagues?.filter((league) => league.hill) ?? [];
  const game = param("game") ?? hills[0]?.game ?? (leagues && machines.value[0]?.name);
  const ratings = useQuery(
    "list_ratings",
    game ? { game, offset: numberParam("offset"), limit: PAGE } : null,
    "tournaments",
  );
  return html`<${Page} title="Ratings" below="From ranked tournaments. A score is the rating less three times its uncertainty.">
    <${Tabs} name="game" current=${game} labels=${Object.fromEntries(hills.map((one) => [one.game, machine(one.game)]))} />
    ${loaded(ratings, "the ratings", (rows) => [
      table(
        rows,
        [
          ["Rank", (row) => place(row.rank), "narrow"],
          ["Player", (row) => playerLink(row.player)],
          ["Rating", (row) => `${row.rating.toFixed(1)} ± ${row.uncertainty.toFixed(1)}`, "number"],
          ["Tournaments", (row) => row.tournaments, "number wide"],
          ["Score", (row) => row.score.toFixed(1), "number strong"],
        ],
        html`Nobody has a rating yet. Enter a <a href="/tournaments">tournament</a> that is marked as ranked.`,
        isMine,
      ),
      html`<${Lower} rows=${rows} />`,
    ])}
  <//>`;
}
