// How to join: the address, the code, and both as a QR code.

import { html } from "../lib/html.js";
import { useQuery } from "../lib/query.js";

const QUIET_MODULES = 3;

export const useRegistration = () => useQuery("get_door", { origin: location.origin }, "players");

/** @param {{rows: string[]}} props */
function Qr({ rows }) {
  const dark = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map(({ 0: run, index }) => `M${index} ${y}h${run.length}v1h-${run.length}z`),
  );
  const side = rows.length + 2 * QUIET_MODULES;
  return html`<svg class="qr" role="img" aria-label="QR code of the address" viewBox="${-QUIET_MODULES} ${-QUIET_MODULES} ${side} ${side}">
    <path d=${dark.join("")} />
  </svg>`;
}

/** @param {{policy?: Wire.Door}} props */
export function Joining({ policy }) {
  if (!policy?.address || policy.registration === "closed") return null;
  return html`<div class="joining">
    <${Qr} rows=${policy.qr} />
    <div>
      <p class="label">Join at</p>
      <p class="address">${policy.address.replace(/^http:\/\//, "")}</p>
      ${policy.join_code && html`<p class="label">With the code</p><p class="address">${policy.join_code}</p>`}
      ${policy.registration === "code" && !policy.join_code && html`<p class="dim">Ask the host for the code.</p>`}
    </div>
  </div>`;
}
