// What a player sees while their account waits for approval.

import { html } from "../lib/html.js";
import { account } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { useEffect, useState } from "../vendor/preact.js";

export function ApprovalNotice() {
  const [id, waiting] = [account.id.value, account.awaitingApproval.value];
  const [waited, setWaited] = useState(/** @type {number | null} */ (null));
  useEffect(() => void (waiting && setWaited(id)), [waiting, id]);
  if (waiting) {
    return html`<p class="notice approval" role="status">
      Your account is waiting for a host to approve it. Until then you can test programs and save drafts, but not enter anything.
      If it takes long, ask <bdi>${operator()}</bdi>.
    </p>`;
  }
  if (id === null || waited !== id) return null;
  return html`<p class="notice approval" role="status">
    Your account is approved. You can submit now. <button onClick=${() => setWaited(null)}>Dismiss</button>
  </p>`;
}
