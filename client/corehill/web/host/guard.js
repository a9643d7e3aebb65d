// Who gets to the host's pages, and how the first host is made.

import { html } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { authUrl, go, param } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { AuthForm } from "../pages/login.js";
import { Empty, Loading, Page, Problem } from "../parts/basics.js";
import { useEffect } from "../vendor/preact.js";

/** @param {{player: string, secret: string}} props */
function Claim({ player, secret }) {
  const { busy, error, run } = useAction();
  const claim = async () => {
    await server.call("claim_host", { key: secret });
    account.refresh();
  };
  return html`<div class="auth"><${Page} title="Become the host" below="A host runs contests, and looks after the players.">
    <${Problem} error=${error} />
    <button class="primary" disabled=${busy} onClick=${() => run(claim)}>Make ${player} the host</button>
  <//></div>`;
}

/** @param {{children: import("../lib/html.js").Content}} props */
export function ForHosts({ children }) {
  const [host, player, { session }] = [account.host.value, account.name.value, server.link.value];
  const secret = param("key");
  useEffect(() => void (host && secret && go("/host", { replace: true })), [host]);
  if (host) return children;
  if (!session) return html`<${Loading} what="the host's pages" />`;
  if (secret && player) return html`<${Claim} player=${player} secret=${secret} />`;
  if (secret) {
    const hint = html`This makes your account, and makes it the host. Have one already? <a href=${authUrl("login")}>Log in</a>.`;
    return html`<${AuthForm} title="Become the host" request="register" hostKey=${secret} hint=${hint} />`;
  }
  return html`<${Page} title="For hosts"><${Empty}>
    ${player ? `${player} is not a host.` : html`<a href=${authUrl("login")}>Log in</a> as a host.`} A server without one prints a link
    when it starts, and <code>corehill-server promote NAME</code> makes more.
  <//><//>`;
}
