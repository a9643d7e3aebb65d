// A password field, with a button that shows what has been typed.

import { MAX_PASSWORD_LENGTH } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { useState } from "../vendor/preact.js";

/** @param {{label: string, name: string, which: "current" | "new"}} props */
export function PasswordField({ label, name, which }) {
  const [shown, setShown] = useState(false);
  return html`<div class="password">
    <label class="field">
      <span>${label}</span>
      <input name=${name} type=${shown ? "text" : "password"} required maxlength=${MAX_PASSWORD_LENGTH}
        autocomplete="${which}-password" autocapitalize="none" spellcheck=${false} />
    </label>
    <button type="button" title="${shown ? "Hide" : "Show"} the password" onClick=${() => setShown(!shown)}>${shown ? "Hide" : "Show"}</button>
  </div>`;
}
