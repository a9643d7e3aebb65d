// Making recovery codes, which are shown once.

import { download } from "../lib/files.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { account, server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { useState } from "../vendor/preact.js";
import { loaded, Problem } from "./basics.js";
import { PasswordField } from "./password.js";

const useStatus = () => useQuery("get_recovery_status", {}, ...account.topics);

export const CodesLeft = () =>
  loaded(
    useStatus(),
    "your recovery codes",
    ({ codes_left }) =>
      html`<p>You have ${codes_left ? counted(codes_left, "recovery code") : "no recovery codes"}. A code lets you set a new password if you forget yours.</p>`,
  );

/** @param {{codes: string[], onDone: () => void}} props */
function NewCodes({ codes, onDone }) {
  const player = account.name.value;
  const heading = `Recovery codes of ${player}. Each works once, at ${location.origin}/recover`;
  const save = () => download(`${player}-recovery-codes.txt`, [heading, "", ...codes, ""].join("\n"));
  return html`<div class="card form">
    <p role="status">Keep these as safe as a password. Each works once, and they are not shown again.</p>
    <pre class="secret" aria-label="Your new recovery codes">${codes.join("\n")}</pre>
    <p class="actions"><button class="primary" onClick=${save}>Download</button><button onClick=${onDone}>Done</button></p>
  </div>`;
}

export function RecoveryCodes() {
  const { busy, error, run } = useAction();
  const [codes, setCodes] = useState(/** @type {string[] | null} */ (null));
  const submit = withFields(({ password }) =>
    run(async () => setCodes(await server.call("make_recovery_codes", { password }))),
  );
  if (codes) return html`<${NewCodes} codes=${codes} onDone=${() => setCodes(null)} />`;
  return html`<form class="card form" onSubmit=${submit}>
    <${CodesLeft} />
    <${PasswordField} label="Password, to confirm" name="password" which="current" />
    <${Problem} error=${error} />
    <button disabled=${busy}>Make new codes</button>
    <p class="dim">New codes replace the old ones.</p>
  </form>`;
}
