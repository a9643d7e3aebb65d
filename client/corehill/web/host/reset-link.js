// Making a link with which a player sets a new password.

import { copy } from "../lib/clipboard.js";
import { RESET_PATH } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { server } from "../lib/server.js";
import { moment } from "../lib/words.js";
import { Problem } from "../parts/basics.js";
import { useRegistration } from "../parts/joining.js";
import { useState } from "../vendor/preact.js";

/** @param {{player: string}} props */
export function ResetLink({ player }) {
  const { busy, error, run } = useAction();
  const address = useRegistration().data?.address ?? location.origin;
  const [made, setMade] = useState({ link: "", until: 0, copied: false });
  async function make() {
    const { key, expires_at: until } = await server.call("make_reset_link", { player });
    const link = `${address}${RESET_PATH}${key}`;
    setMade({ link, until, copied: false });
    if (await copy(link)) setMade({ link, until, copied: true });
  }
  return html`<p class="actions"><button disabled=${busy} onClick=${() => run(make)}>Make a reset link</button></p>
    <${Problem} error=${error} />
    ${
      made.link &&
      html`<p role="status">${made.copied && "Copied. "}Give this link to ${player} alone. It works once, until ${moment(made.until)}.</p>
        <pre class="secret" aria-label="Reset link">${made.link}</pre>`
    }`;
}
