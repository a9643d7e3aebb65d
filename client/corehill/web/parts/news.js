// Telling a player what became of their warriors and records.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";
import { server } from "../lib/server.js";
import { useState } from "../vendor/preact.js";

/** @param {string} player */
export const useNews = (player) => useQuery("list_news", {}, `player:${player}`);

/** @param {string} player */
export const feedOf = (player) => `/feeds/${encodeURIComponent(player)}.atom`;

/** The newest item that is unread, on whatever page they come to. @param {{player: string}} props */
export function NewsFlash({ player }) {
  const [dismissed, setDismissed] = useState(0);
  const unread = useNews(player).data?.filter((item) => item.unread && item.id > dismissed) ?? [];
  if (!unread.length) return null;
  function dismiss() {
    setDismissed(unread[0].id);
    server.tell("mark_news_read", { through: unread[0].id });
  }
  return html`<aside class="card flash" role="status" aria-label="News">
    <p><bdi>${unread[0].headline}</bdi></p>
    <p class="actions">
      <a class="button" href="/news">${unread.length > 1 ? `And ${unread.length - 1} more` : "See your news"}</a>
      <button onClick=${dismiss}>Dismiss</button>
    </p>
  </aside>`;
}
