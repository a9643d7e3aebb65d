// Whether new accounts wait for approval, and how many do.

import { MAX_PAGE } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { server } from "../lib/server.js";
import { counted } from "../lib/words.js";
import { Problem } from "../parts/basics.js";

/** @param {{required: boolean}} props */
export function Approval({ required }) {
  const { busy, error, run } = useAction();
  const toggle = () => run(() => server.call("set_approval", { required: !required }));
  return html`<div class="card form">
    <p role="status">${required ? "New accounts wait for a host's approval before they can submit." : "New accounts can submit at once."}</p>
    <${Problem} error=${error} />
    <p class="actions"><button disabled=${busy} onClick=${toggle}>${required ? "Stop requiring approval" : "Require approval"}</button></p>
  </div>`;
}

export function Waiting() {
  const count = useQuery("list_players", { only: "waiting", limit: MAX_PAGE }, "players").data?.length;
  if (!count) return null;
  const accounts = count < MAX_PAGE ? counted(count, "account") : `${MAX_PAGE} accounts or more`;
  return html`<p class="notice" role="status">Waiting for approval: <a href="/host?view=players&only=waiting">${accounts}</a></p>`;
}
