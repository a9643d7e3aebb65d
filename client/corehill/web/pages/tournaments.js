// The list of tournaments, and opening one.

import { MAX_DESCRIPTION_LENGTH, MAX_TITLE_LENGTH } from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, authUrl, go, numberParam, param, url } from "../lib/router.js";
import { account, callUntilAnswered, server } from "../lib/server.js";
import { freshKey } from "../lib/storage.js";
import { Empty, loaded, Older, PAGE, Page, Problem, Tabs } from "../parts/basics.js";
import {
  formatField,
  input,
  paceFields,
  paceIn,
  select,
  textarea,
  tick,
  timeIn,
  USUAL_PACE,
} from "../parts/forms.js";
import { tournamentTable } from "../parts/lists.js";
import { useState } from "../vendor/preact.js";

const STATUSES = { "": "All", open: "Open", running: "Running", finished: "Finished" };

function Opening() {
  const player = account.name.value;
  const hills = useQuery("list_leagues", {}).data?.filter((league) => league.hill?.seats === 2) ?? [];
  const { busy, error, run } = useAction();
  const host = account.host.value;
  const [paced, setPaced] = useState(false);
  const submit = withFields((fields) =>
    run(async () => {
      const { name, league, format, description } = fields;
      const terms = {
        starts_at: timeIn(fields.start),
        pace: paced ? paceIn(fields) : null,
        refuse_copies: "refuse_copies" in fields,
        ranked: "ranked" in fields,
      };
      const request = { name: name.trim(), league, format, description, ...terms, key: freshKey() };
      const made = await callUntilAnswered(server, "create_tournament", request);
      go(url(["tournaments", made.name]));
    }),
  );
  if (!player) return html`<${Empty}><a href=${authUrl("login")}>Log in</a> to open a tournament.<//>`;
  return html`<form class="card form inline" onSubmit=${submit}>
    ${input("Name", "name", { required: true, maxlength: MAX_TITLE_LENGTH, placeholder: "Spring Cup" })}
    ${select(
      "Played like",
      "league",
      hills.map((league) => [league.name, league.title]),
      undefined,
      { required: true },
    )}
    ${formatField("swiss")}
    ${input("Starts (or when you say)", "start", { type: "datetime-local" })}
    ${textarea("Description", "description", { maxlength: MAX_DESCRIPTION_LENGTH })}
    <div class="ticks whole">
      ${tick("Broadcast it, round by round", "paced", false, setPaced)}
      ${tick("Refuse copies of public warriors", "refuse_copies", false)}
      ${host && tick("Ranked: it changes ratings", "ranked", false)}
    </div>
    ${paced && paceFields(USUAL_PACE)}
    <button class="primary" disabled=${busy}>Open it</button>
    <${Problem} error=${error} />
  </form>`;
}

export function TournamentsPage() {
  const status = param("status");
  const list = useQuery(
    "list_tournaments",
    { status, before: numberParam("before"), limit: PAGE },
    "tournaments",
  );
  const open =
    !param("new") && html`<a class="button primary" href=${amended({ new: 1 })}>Open a tournament</a>`;
  const draw = (/** @type {Wire.TournamentInfo[]} */ rows) =>
    status && !rows.length
      ? html`<${Empty}>No tournament is ${status} just now.<//>`
      : html`${tournamentTable(rows)}<${Older} rows=${rows} />`;
  return html`<${Page} title="Tournaments" below="Entries stay secret until the start. Then everyone plays." actions=${html`<a class="button" href="/contests">Contests</a>${open}`}>
    ${param("new") && html`<${Opening} />`}
    <${Tabs} name="status" labels=${STATUSES} current=${status ?? ""} />
    ${loaded(list, "tournaments", draw)}
  <//>`;
}
