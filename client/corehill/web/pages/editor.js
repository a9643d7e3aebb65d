// Choosing what to write for. The editor itself is large, so it is fetched only here.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { go, param, url } from "../lib/router.js";
import { Choice, Empty, Loading, Problem, useTitle } from "../parts/basics.js";
import { useEffect, useState } from "../vendor/preact.js";

export function EditorPage() {
  useTitle("Editor");
  const [code, setCode] = useState(
    /** @type {{data?: typeof import("../editor/workbench.js"), error?: {message: string}}} */ ({}),
  );
  useEffect(() => {
    import("../editor/workbench.js").then(
      (data) => setCode({ data }),
      () => setCode({ error: { message: "The editor could not be fetched. Reload the page." } }),
    );
  }, []);
  const [leagues, games] = [useQuery("list_leagues", {}), useQuery("list_games", {})];
  const league = leagues.data?.find((one) => one.name === param("league")) ?? leagues.data?.[0];
  const tasks = useQuery("list_tasks", league && !league.hill ? { league: league.name } : null);
  const task = tasks.data?.find((one) => one.name === param("task")) ?? tasks.data?.[0];
  const game = games.data?.find((one) => one.name === league?.game);

  const error = code.error ?? leagues.error ?? games.error ?? tasks.error;
  if (error) return html`<${Problem} error=${error} />`;
  if (leagues.data?.length === 0) return html`<${Empty}>This server has no leagues to write for.<//>`;
  if (!code.data || !leagues.data || !league || !game) return html`<${Loading} what="the editor" />`;

  const ready = league.hill || task;
  return html`
    <header class="heading">
      <h1>Editor</h1>
      <div class="actions">
        <${Choice} label="League" value=${league.name} options=${leagues.data.map((one) => [one.name, one.title])}
          onPick=${(/** @type {string} */ name) => go(url(["editor"], { league: name }))} />
        ${
          task &&
          html`<${Choice} label=${league.format === "golf" ? "Hole" : "Mission"} value=${task.name}
            options=${tasks.data?.map((one) => [one.name, one.title])}
            onPick=${(/** @type {string} */ name) => go(url(["editor"], { league: league.name, task: name }))} />`
        }
      </div>
    </header>
    ${ready && html`<${code.data.Workbench} key="${league.name}/${task?.name}" league=${league} task=${task} game=${game} />`}
    ${!ready && (tasks.data ? html`<${Empty}>This league has nothing to solve yet.<//>` : html`<${Loading} what="the league" />`)}`;
}
