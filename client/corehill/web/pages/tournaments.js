// The list of tournaments, and opening one.

import { html, withFields } from "../lib/html.js";
import { useObserved } from "../lib/observable.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, go, numberParam, param, url } from "../lib/router.js";
import { exactlyOnce, server } from "../lib/server.js";
import { titled } from "../lib/words.js";
import { Empty, loaded, Older, PAGE, Page, Problem, Tabs } from "../parts/basics.js";
import { tournamentTable } from "../parts/lists.js";
import { doorway } from "../parts/shell.js";

const FORMATS = ["swiss", "round-robin", "single-elimination", "double-elimination"];
const STATUSES = { "": "All", open: "Open", running: "Running", finished: "Finished" };

function Opening() {
  const player = useObserved(server.player);
  const hills = useQuery("list_leagues", {}).data?.filter((league) => league.hill?.seats === 2) ?? [];
  const { busy, error, run } = useAction();
  const submit = withFields(({ name, league, format, start }) =>
    run(async () => {
      const starts_at = start ? new Date(start).getTime() / 1000 : null;
      const made = await exactlyOnce((key) =>
        server.call("create_tournament", { name: name.trim(), league, format, starts_at, key }),
      );
      go(url(["tournaments", made.name]));
    }),
  );
  if (!player) return html`<${Empty}><a href=${doorway("login")}>Log in</a> to open a tournament.<//>`;
  return html`<form class="card form inline" onSubmit=${submit}>
    <label class="field"><span>Name</span><input name="name" required placeholder="spring-cup" autocapitalize="none" /></label>
    <label class="field">
      <span>Played like</span>
      <select name="league" required>${hills.map((league) => html`<option value=${league.name}>${league.title}</option>`)}</select>
    </label>
    <label class="field">
      <span>Format</span>
      <select name="format">${FORMATS.map((format) => html`<option value=${format}>${titled(format)}</option>`)}</select>
    </label>
    <label class="field"><span>Starts (or when you say)</span><input name="start" type="datetime-local" /></label>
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
  return html`<${Page} title="Tournaments" below="Entries stay secret until the start. Then everyone plays." actions=${open}>
    ${param("new") && html`<${Opening} />`}
    <${Tabs} name="status" labels=${STATUSES} current=${status ?? ""} />
    ${loaded(list, "tournaments", draw)}
  <//>`;
}
