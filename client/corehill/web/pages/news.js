import { html } from "../lib/html.js";
import { authUrl, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { badge, Empty, Loading, loaded, Page, table, When } from "../parts/basics.js";
import { feedOf, useNews } from "../parts/news.js";
import { useEffect, useRef } from "../vendor/preact.js";

/** @param {Wire.NewsItem} item */
function pageOf({ kind, league, season, tournament, contest, by }) {
  if (kind === "season_ended") return url(["leagues", league], { season });
  if (tournament) return url(["tournaments", tournament]);
  return contest ? url(["contests", contest]) : `/entries/${by}`;
}

/** @param {Wire.NewsItem} item */
function reply(item) {
  const { league, task, entry, by } = item;
  if (item.tournament || item.place) return item.place && html`<a href=${pageOf(item)}>Results</a>`;
  return task
    ? html`<a href=${url(["editor"], { league, task })}>Win it back</a>`
    : html`<a href=${url(["editor"], { league, from: entry, opponent: by })}>Fight back</a>`;
}

/** @param {{player: string}} props */
function News({ player }) {
  const news = useNews(player);
  const fresh = useRef(new Set()).current;
  for (const item of news.data ?? []) if (item.unread) fresh.add(item.id);
  const newest = news.data?.find((item) => item.unread)?.id;
  useEffect(() => void (newest && server.tell("mark_news_read", { through: newest })), [newest]);
  return html`<${Page} title="Your news" actions=${html`<a class="button" href=${feedOf(player)}>Atom feed</a>`}>
    ${loaded(news, "your news", (items) =>
      table(
        items,
        [
          ["When", (item) => html`<${When} at=${item.at} />`, "dim"],
          [
            "What",
            (item) =>
              html`<a class="quiet" href=${pageOf(item)}><bdi>${item.headline}</bdi></a> ${fresh.has(item.id) && badge("new")}`,
          ],
          ["Reply", reply, "end"],
        ],
        "No news. You hear when a warrior of yours is pushed off, a record of yours is beaten, or your tournament, contest or season ends.",
      ),
    )}
  <//>`;
}

export function NewsPage() {
  const player = account.name.value;
  const { session } = server.link.value;
  if (player) return html`<${News} key=${player} player=${player} />`;
  if (!session) return html`<${Loading} what="your news" />`;
  return html`<${Page} title="Your news"><${Empty}><a href=${authUrl("login")}>Log in</a> to see it.<//><//>`;
}
