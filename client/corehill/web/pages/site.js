// The server's own rules and privacy notice.

import { html } from "../lib/html.js";
import { operator, site, useSitePage } from "../lib/site.js";
import { Empty, loadedPage, Page } from "../parts/basics.js";
import { drawBlock } from "../parts/markdown.js";
import { SITE_PAGES } from "../parts/site.js";
import { useEffect } from "../vendor/preact.js";

/** @param {{name: keyof typeof SITE_PAGES}} props */
function SitePage({ name }) {
  const query = useSitePage(name);
  const shown = Boolean(query.data);
  useEffect(() => void document.getElementById(location.hash.slice(1))?.scrollIntoView(), [shown]);
  const usual = SITE_PAGES[name];
  if (!site.value.pages.includes(name)) {
    return html`<${Page} title=${usual}>
      <${Empty}>This server has published no ${usual.toLowerCase()}. Ask ${operator()}.<//>
    <//>`;
  }
  return loadedPage(
    query,
    "this page",
    ({ title, blocks }) =>
      html`<${Page} title=${title || usual}><article class="prose markdown">${blocks.map(drawBlock)}</article><//>`,
  );
}

export const RulesPage = () => html`<${SitePage} name="rules" />`;
export const PrivacyPage = () => html`<${SitePage} name="privacy" />`;
