// Whose server this is: its name, its contact and which pages its operator wrote.

import { signal, useEffect } from "../vendor/preact.js";
import { OPERATOR } from "./constants.js";
import { useQuery } from "./query.js";

const served = globalThis.document?.querySelector('meta[name="corehill-site"]')?.getAttribute("content");

/** It starts as the page was served, so the first drawing has the name. */
export const site = signal(
  /** @type {Wire.SiteInfo} */ (served ? JSON.parse(served) : { name: "", contact: "", pages: [] }),
);

export const siteName = () => site.value.name || "Corehill";

/** Whom to ask, for a sentence. The server words its refusals the same way. */
export const operator = () => (site.value.contact ? `${OPERATOR} (${site.value.contact})` : OPERATOR);

/** Where a click on a contact leads, if it is one web or email address. @param {string} contact */
export function contactLink(contact) {
  if (/^(https?:\/\/|mailto:)\S+$/i.test(contact)) return contact;
  return /^[^\s@:/?]+@[^\s@:/?]+\.[^\s@:/?]+$/.test(contact) ? `mailto:${contact}` : null;
}

/** It draws nothing. As a hook of the whole app, it would have every page drawn again. */
export function FollowSite() {
  const { data } = useQuery("get_site", {}, "site");
  useEffect(() => {
    if (data) site.value = data;
  }, [data]);
  return null;
}

/** It asks nothing for a page that the server lacks. @param {Wire.Requests["get_site_page"]["ask"]["page"]} page */
export const useSitePage = (page) =>
  useQuery("get_site_page", site.value.pages.includes(page) ? { page } : null, "site");
