// The manual, drawn from the trees that the server makes of its Markdown.

import { html } from "../lib/html.js";
import { machineNamed } from "../lib/machines.js";
import { fencesIn } from "../lib/manual.js";
import { useNextStep } from "../lib/path.js";
import { useQuery } from "../lib/query.js";
import { url } from "../lib/router.js";
import { loadedPage, useTitle } from "../parts/basics.js";
import { blockDrawer } from "../parts/markdown.js";
import { Listing } from "../parts/syntax.js";
import { useEffect } from "../vendor/preact.js";

/** @param {{game?: string, place?: string, source: string, from: {page?: string, program: number}, leagues: Wire.LeagueInfo[]}} props */
function Fence({ game: name = "", place = "", source, from, leagues }) {
  const game = machineNamed(name);
  if (!game) return html`<pre class="commands" tabindex="0">${source}</pre>`;
  const [named, task] = place.split("/");
  const own = leagues.filter((one) => one.game === game.name);
  const league = own.find((one) => one.name === named) ?? own.find((one) => one.for_newcomers) ?? own[0];
  return html`<div class="program">
    <${Listing} source=${source} language=${game.language} />
    ${league && html`<a class="button" href=${url(["editor"], { league: league.name, task: league.name === named ? task : null, ...from })}>Open in the editor</a>`}
  </div>`;
}

/** @param {{name: string, page: Wire.ManualPage}} props */
function Manual({ name, page: { title, blocks, contents } }) {
  useTitle(title);
  useEffect(() => void document.getElementById(location.hash.slice(1))?.scrollIntoView(), [name]);
  const leagues = useQuery("list_leagues", {}).data;
  const next = useNextStep(leagues);
  const fences = fencesIn(blocks);

  const draw = blockDrawer((block) => {
    const from = { page: name || undefined, program: fences.indexOf(block) };
    return html`<${Fence} ...${block[1]} source=${block[2]} from=${from} leagues=${leagues ?? []} />`;
  });

  const sections = blocks.filter((block) => block[0] === "h2");
  const link = (/** @type {Wire.ManualLink} */ one) => html`<li>
    <a href="/learn/${one.page}" aria-current=${one.page === name && "page"}>${one.title}</a>
    ${one.page === name && html`<ul>${sections.map(([, { id }, ...text]) => html`<li><a href="#${id}">${text.map(draw)}</a></li>`)}</ul>`}
  </li>`;
  return html`<div class="manual">
    <article class="prose markdown">
      <h1>${title}</h1>
      ${!name && next && html`<p><a class="button primary" href=${next.address}>${next.label}</a></p>`}
      ${blocks.map(draw)}
    </article>
    <nav aria-label="The manual">
      <a href="/learn" aria-current=${!name && "page"}>Start here</a>
      ${Object.entries(contents).map(([heading, links]) => html`<h2 class="label">${heading}</h2><ul>${links.map(link)}</ul>`)}
    </nav>
  </div>`;
}

/** @param {{folder?: string, page?: string}} props */
export function LearnPage({ folder, page = "" }) {
  const name = folder ? `${folder}/${page}` : page;
  return loadedPage(
    useQuery("get_manual", { page: name }),
    "this page",
    (found) => html`<${Manual} name=${name} page=${found} />`,
  );
}
