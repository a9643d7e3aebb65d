import { html } from "../lib/html.js";
import { server } from "../lib/server.js";
import { siteName } from "../lib/site.js";
import { useTitle } from "../parts/basics.js";

const ICON = new URL("../icon.svg", import.meta.url).pathname;

/**
 * What surrounds an embed: its title, and the way to its own page.
 * @param {{title?: string, note?: string, page: string, children: import("../lib/html.js").Content}} props
 */
export function Frame({ title = "", note, page, children }) {
  useTitle(title);
  const { trouble } = server.link.value;
  return html`
    <header>
      <h1>${title && html`<a class="quiet" href=${page}><bdi>${title}</bdi></a>`}</h1>
      ${note && html`<span class="badge">${note}</span>`}
      <a class="quiet home" href=${page} aria-label="Open on ${siteName()}">
        <img src=${ICON} alt="" width="20" height="20" /><bdi>${siteName()}</bdi>
      </a>
    </header>
    <div role="status">${trouble && html`<p class="problem">${trouble} Reconnecting…</p>`}</div>
    <main>${children}</main>`;
}
