// Choosing what to write for. The editor itself is large, so it is fetched only here.

import { useContests } from "../lib/events.js";
import { html } from "../lib/html.js";
import { hasPassed, useTasks } from "../lib/progress.js";
import { useQuery } from "../lib/query.js";
import { go, param, url } from "../lib/router.js";
import { account } from "../lib/server.js";
import { Choice, Empty, Loading, Problem, useTitle } from "../parts/basics.js";
import { useEffect, useState } from "../vendor/preact.js";

/** The server's own, after those of the contest that the address names, or else of the one that is on. */
function useLeagues() {
  const own = useQuery("list_leagues", {}, "leagues");
  const asked = param("league");
  const isListed = !asked || !own.data || own.data.some((one) => one.name === asked);
  const named = useQuery("get_league", isListed ? null : { league: asked });
  const contests = useContests().data;
  const contest = named.data?.contest ?? contests?.find((one) => one.status === "running")?.name;
  const parts = useQuery("list_leagues", contest ? { contest } : null, "leagues");
  const known =
    own.data &&
    contests &&
    (isListed || named.data || named.error) &&
    (isListed && asked ? true : !contest || parts.data);
  return {
    data: known ? [...(parts.data ?? []), ...(own.data ?? [])] : undefined,
    error: own.error ?? parts.error,
  };
}

export function EditorPage() {
  useTitle("Editor");
  const [code, setCode] = useState(
    /** @type {{data?: typeof import("../editor/loader.js"), error?: {message: string}}} */ ({}),
  );
  useEffect(() => {
    import("../editor/loader.js").then(
      (data) => setCode({ data }),
      () => setCode({ error: { message: "The editor could not be fetched. Reload the page." } }),
    );
  }, []);
  const [leagues, games] = [useLeagues(), useQuery("list_games", {})];
  // Without a league, it is the contest's, or the one that welcomes everybody's first warrior.
  const league =
    leagues.data?.find((one) => one.name === param("league")) ??
    leagues.data?.find((one) => one.contest ?? one.for_newcomers) ??
    leagues.data?.[0];
  const tasks = useTasks(league?.hill ? undefined : league?.name);
  const task = tasks.data?.find((one) => one.name === param("task")) ?? tasks.data?.[0];
  const game = games.data?.find((one) => one.name === league?.game);

  const error = code.error ?? leagues.error ?? games.error ?? tasks.error;
  if (error) return html`<${Problem} error=${error} />`;
  if (leagues.data?.length === 0) return html`<${Empty}>This server has no leagues to write for.<//>`;
  if (!code.data || !leagues.data || !league || !game) return html`<${Loading} what="the editor" />`;

  const numbered = (/** @type {Wire.TaskInfo} */ one, /** @type {number} */ at) => [
    one.name,
    `${at + 1}. ${one.title}${hasPassed(one) ? " ✓" : ""}`,
  ];
  const choices = html`
    <${Choice} label="League" value=${league.name} options=${leagues.data.map((one) => [one.name, one.title])}
      onPick=${(/** @type {string} */ name) => go(url(["editor"], { league: name, draft: param("draft") }))} />
    ${
      task &&
      html`<${Choice} label=${league.format === "golf" ? "Hole" : "Mission"} value=${task.name} options=${tasks.data?.map(numbered)}
        onPick=${(/** @type {string} */ name) => go(url(["editor"], { league: league.name, task: name }))} />`
    }`;
  if (!league.hill && !task) {
    return tasks.data
      ? html`<header class="strip">${choices}</header><${Empty}>This league has nothing to solve yet.<//>`
      : html`<${Loading} what="the league" />`;
  }
  const kin = leagues.data
    .filter((one) => one === league || (one.hill && league.hill && one.game === game.name))
    .map((one) => one.name);
  const course = task && {
    task,
    tasks: tasks.data,
    onward: leagues.data.find((one) => one.name === league.leads_to),
  };
  return html`<${code.data.EditorLoader} key="${account.id.value} ${league.name}/${task?.name}" league=${league} game=${{ ...game, starter: game.starters[league.hill ? "battle" : league.format] ?? game.starter }} kin=${kin} course=${course} choices=${choices} />`;
}
