// Failed matches, seasons and entries, and the log of what was done to them.

import { MAX_PAGE } from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { server } from "../lib/server.js";
import { leagueTitle } from "../lib/titles.js";
import { counted, moment } from "../lib/words.js";
import { loaded, Problem, playerLink, Section, table } from "../parts/basics.js";
import { input, select } from "../parts/forms.js";
import { useState } from "../vendor/preact.js";
import { Reloading } from "./reloading.js";

/** A form whose work ends in a sentence. @param {{work: (fields: Record<string, string>) => Promise<string | false>, label: string, children: import("../lib/html.js").Content}} props */
function Chore({ work, label, children }) {
  const { busy, error, run } = useAction();
  const [done, setDone] = useState("");
  const submit = withFields((fields) => {
    setDone("");
    run(async () => setDone((await work(fields)) || ""));
  });
  return html`<form class="form inline" onSubmit=${submit}>
    ${children}<button disabled=${busy}>${label}</button>
    <${Problem} error=${error} />
    ${done && html`<p class="notice whole" role="status">${done}</p>`}
  </form>`;
}

/** @param {Wire.FailedMatch[]} matches */
const failures = (matches) => html`
  ${table(
    matches,
    [
      ["Match", (one) => html`${one.id}<small>${one.kind} in ${leagueTitle(one.league)}</small>`],
      ["Entries", (one) => one.entries.map((entry) => html`<a href="/entries/${entry}">${entry}</a> `)],
      ["Error", (one) => html`<code>${one.error?.trim().split("\n").at(-1)}</code>`],
    ],
    "No match has been set aside.",
  )}
  ${
    matches.some((one) => one.wanted) &&
    html`<p>Results wait for these. If one entry is the cause, remove it.</p>
      <${Chore} label="Play them again" work=${async () => `${counted(await server.call("retry_matches", {}), "match", "matches")} will be played again.`} />`
  }`;

export function Upkeep() {
  const leagues = useQuery("list_leagues", {}, "leagues").data ?? [];
  const titleOf = (/** @type {string} */ name) => leagues.find((one) => one.name === name)?.title;
  const newSeason = async (/** @type {Record<string, string>} */ { league }) =>
    confirm(`Start ${titleOf(league)} afresh? Its present season stays readable.`) &&
    `Season ${await server.call("start_season", { league })} of ${titleOf(league)} has begun.`;
  const carryOver = async (/** @type {Record<string, string>} */ { league }) => {
    const warriors = await server.call("carry_over", { league });
    const leftOut = warriors.filter((one) => one.left_out);
    return [
      `Carried ${warriors.length - leftOut.length} of ${warriors.length} over.`,
      ...leftOut.map((one) => `${one.name} by ${one.player}: ${one.left_out}`),
    ].join(" ");
  };
  const choose = (/** @type {string} */ label, /** @type {Wire.LeagueInfo[]} */ among) =>
    select(
      label,
      "league",
      among.map((one) => [one.name, `${one.title}, in season ${one.season}`]),
    );
  const laterHills = leagues.filter((one) => one.hill && one.season > 1);
  const remove = async (/** @type {Record<string, string>} */ { entry }) =>
    confirm(`Take entry ${entry} out of play, and hide its name and code? This cannot be undone.`) &&
    server
      .call("remove_entry", { entry: Number(entry) })
      .then(() => `Entry ${entry} is out of play. Any finished result of it stays, without its name.`);
  return html`
    <${Reloading} />
    <${Section} title="Matches that keep failing">${loaded(useQuery("list_set_aside", {}, "queue"), "them", failures)}<//>
    <div class="columns">
      <${Section} title="Start a season">
        <${Chore} label="Start a new season" work=${newSeason}>${choose("League", leagues)}<//>
        ${
          laterHills.length > 0 &&
          html`<${Chore} label="Carry last season's members over" work=${carryOver}>${choose("Hill", laterHills)}<//>`
        }
      <//>
      <${Section} title="Remove an entry">
        <${Chore} label="Remove it" work=${remove}>${input("Its number", "entry", { type: "number", min: 1, max: 2 ** 31 - 1, required: true })}<//>
      <//>
    </div>`;
}

export const Log = () =>
  loaded(
    useQuery("list_actions", { limit: MAX_PAGE }, "players", "contests", "tournaments", "site"),
    "the log",
    (actions) =>
      table(
        actions,
        [
          ["When", (one) => moment(one.at), "dim"],
          ["Who", (one) => one.operator],
          [
            "Did",
            (one) =>
              html`${one.action} ${one.player && playerLink(one.player)}<small><bdi>${one.detail}</bdi></small>`,
          ],
        ],
        "Nothing has been done yet.",
      ),
  );
