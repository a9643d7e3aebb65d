// The server's contact, and links to its rules and its privacy notice.

import { html } from "../lib/html.js";
import { contactLink, site } from "../lib/site.js";

export const SITE_PAGES = { rules: "Rules", privacy: "Privacy notice" };

const offered = () => Object.entries(SITE_PAGES).filter(([page]) => site.value.pages.includes(page));

export function SiteFooter() {
  const { name, contact } = site.value;
  const [link, pages] = [contactLink(contact), offered()];
  if (!name && !contact && !pages.length) return null;
  return html`<p class="owner">
    ${name && html`<b><bdi>${name}</bdi></b>`}
    ${pages.map(([page, title]) => html`<a href="/${page}">${title}</a>`)}
    ${contact && html`<span>Contact: <bdi>${link ? html`<a href=${link}>${contact}</a>` : contact}</bdi></span>`}
  </p>`;
}

/** The links open a new tab, so that the form keeps what was typed. */
export function BeforeRegistering() {
  const [first, second] = offered().map(
    ([page, title]) => html`the <a href="/${page}" target="_blank">${title.toLowerCase()}</a>`,
  );
  return first && html`<p>Before you register, read ${first}${second && html` and ${second}`}.</p>`;
}
