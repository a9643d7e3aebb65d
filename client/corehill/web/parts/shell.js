// What surrounds every page.

import { drafts } from "../drafts/index.js";
import { html } from "../lib/html.js";
import { authUrl, pathParts } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { siteName } from "../lib/site.js";
import { ApprovalNotice } from "./approval.js";
import { ContestLink } from "./contests.js";
import { NewsFlash } from "./news.js";
import { SiteFooter } from "./site.js";

const asset = (/** @type {string} */ path) => new URL(`../${path}`, import.meta.url).pathname;

/** Each link, and the sections of the site that it stands for. */
const SECTIONS = {
  Learn: ["learn"],
  Watch: ["live", "matches"],
  Leagues: ["leagues", "entries", "queue"],
  Tournaments: ["tournaments", "contests"],
  Fame: ["fame", "ratings", "players"],
  Editor: ["editor"],
};

/** Says that a login has ended, where the reader did not end it in this tab. */
function LoginEnded() {
  const why = account.ending.value;
  if (!why) return null;
  const dismiss = () => {
    account.ending.value = "";
  };
  return html`<aside class="card flash" role="status" aria-label="Logged out">
    <p>${why} ${drafts.waitsForLogin ? "Your last edits are not saved. They wait in this tab for your next login." : ""}</p>
    <p class="actions">
      <a class="button" href=${authUrl("login")} onClick=${dismiss}>Log in again</a>
      <button onClick=${dismiss}>Dismiss</button>
    </p>
  </aside>`;
}

/** @param {{children: import("../lib/html.js").Content}} props */
export function Shell({ children }) {
  const [section] = pathParts();
  const player = account.name.value;
  const { trouble, session } = server.link.value;
  const host = account.host.value;
  const offline = html`<div role="status">${trouble && html`<p class="offline">${trouble} Reconnecting…</p>`}</div>`;
  if (section === "projector") return html`${offline}${children}`;
  const links = Object.entries(SECTIONS).map(
    ([label, names]) =>
      html`<a href="/${names[0]}" aria-current=${names.includes(section) && "page"}>${label}</a>`,
  );
  return html`
    <a class="skip" href="#main">Skip to the content</a>
    <header class="top">
      <a class="brand" href="/"><img src=${asset("icon.svg")} alt="" width="32" height="32" /><bdi>${siteName()}</bdi></a>
      <nav aria-label="Sections">${links}</nav>
      <${ContestLink} />
      <div class="who">
        ${host && html`<a href="/host">Host</a>`}
        ${player && html`<a class="button" href="/account" aria-label="Your account, ${player}">${player}</a>`}
        ${!player && session > 0 && html`<a href=${authUrl("login")}>Log in</a><a class="button" href=${authUrl("register")}>Register</a>`}
      </div>
    </header>
    ${offline}
    <${LoginEnded} />
    ${player && section !== "news" && html`<${NewsFlash} key=${player} player=${player} />`}
    <main id="main" tabindex="-1"><${ApprovalNotice} />${children}</main>
    <footer>
      <${SiteFooter} />
      <span>Corehill ${server.welcome?.version}</span>
      <a href="/contests">Contests</a><a href="/matches">Matches</a><a href="/queue">Queue</a><a href="/ratings">Ratings</a>
      <a href="/api">JSON API</a><a href=${asset("vendor/LICENSES.txt")}>Licences</a>
    </footer>`;
}
