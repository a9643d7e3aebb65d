// Setting a new password without the old one: by a reset link, or by a recovery code.

import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { authUrl, go, here } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { loaded, Page, Problem } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { InTheClear, NameField, PasswordField } from "../parts/password.js";
import { CodesLeft } from "../parts/recovery-codes.js";
import { useState } from "../vendor/preact.js";

const Recovered = () => html`<div class="auth"><${Page} title="Password changed">
  <div class="card form">
    <p role="status">You are logged in as ${account.name.value}. Your other logins have ended.</p>
    <${CodesLeft} />
    <p class="actions"><a class="button primary" href="/editor">Go to the editor</a><a href="/account">Make recovery codes</a></p>
  </div>
<//></div>`;

/** @param {{send: (fields: Record<string, string>) => Promise<Wire.Login>, onDone: () => void, children: import("../lib/html.js").Content}} props */
function NewPassword({ send, onDone, children }) {
  const { busy, error, run } = useAction();
  const submit = withFields((fields) =>
    run(async () => {
      const login = await send(fields);
      onDone();
      account.loggedIn(login);
    }),
  );
  return html`<form class="card form" onSubmit=${submit}>
    ${children}
    <${PasswordField} label="New password" name="password" which="new" />
    <${InTheClear} />
    <${Problem} error=${error} />
    <button class="primary" disabled=${busy}>Set the password</button>
  </form>`;
}

export function ResetPage() {
  const key = here.value.hash.slice(1);
  const [used, setUsed] = useState(false);
  const link = useQuery("get_reset_link", key ? { key } : null);
  if (!key) return used && account.id.value !== null ? html`<${Recovered} />` : html`<${RecoverPage} />`;
  const send = (/** @type {Record<string, string>} */ { password }) =>
    server.call("use_reset_link", { key, password, label: "browser" });
  const done = () => {
    setUsed(true);
    go("/reset", { replace: true });
  };
  const form = (/** @type {Wire.ResetLink} */ { player }) => html`
    <${NewPassword} key=${key} send=${send} onDone=${done}>
      ${input("Name", "name", { value: player, readonly: true, autocomplete: "username" })}
    <//>`;
  return html`<div class="auth"><${Page} title="Set a new password">${loaded(link, "the link", form)}<//></div>`;
}

export function RecoverPage() {
  const [used, setUsed] = useState(false);
  if (used && account.id.value !== null) return html`<${Recovered} />`;
  const send = (/** @type {Record<string, string>} */ { name, code, password }) =>
    server.call("use_recovery_code", { name: name.trim(), code, password, label: "browser" });
  return html`<div class="auth"><${Page} title="Use a recovery code">
    <${NewPassword} send=${send} onDone=${() => setUsed(true)}>
      <${NameField} />
      ${input("Recovery code", "code", { required: true, maxlength: 80, autocomplete: "off", spellcheck: false })}
    <//>
    <p class="dim">No code? Get a reset link from a host or <bdi>${operator()}</bdi>. Remembered your password? <a href=${authUrl("login")}>Log in</a>.</p>
  <//></div>`;
}
