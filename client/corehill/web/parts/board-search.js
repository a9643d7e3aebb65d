// Searching a board. What is searched for stands in the address.

import { html, withValue } from "../lib/html.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { account } from "../lib/server.js";
import { useLayoutEffect, useState } from "../vendor/preact.js";
import { PAGE } from "./basics.js";

const TYPING_MS = 250;
const LONGEST_SEARCH = 80;

/** The fields of `get_leaderboard` for the page that the address asks for. */
export const pageAsked = () => ({
  search: param("q")?.slice(0, LONGEST_SEARCH),
  player: param("player"),
  offset: numberParam("offset"),
  limit: PAGE,
});

/** What to say in place of a board's lines, if the address has left none. */
export function noLines() {
  const { search, player, offset } = pageAsked();
  if (offset) return "The board has no lines so far down.";
  if (search) return "Nothing on this board matches.";
  if (player)
    return `${player === account.name.value ? "You have" : "That player has"} nothing on this board.`;
}

export function BoardSearch() {
  const [asked, player, me] = [param("q") ?? "", param("player"), account.name.value];
  const [typed, setTyped] = useState(asked);
  useLayoutEffect(() => setTyped(asked), [asked]);
  useLayoutEffect(() => {
    if (typed === asked) return;
    const timer = setTimeout(() => go(amended({ q: typed, offset: null }), { replace: true }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed, asked]);
  return html`<div class="board-search" role="search">
    <input type="search" aria-label="Search the board" placeholder="Name, author or player" maxlength=${LONGEST_SEARCH}
      value=${typed} onInput=${withValue(setTyped)} />
    ${player && html`<a class="button" href=${amended({ player: null, offset: null })}>Show everyone</a>`}
    ${!player && me && html`<a class="button" href=${amended({ player: me, offset: null })}>Show me mine</a>`}
  </div>`;
}
