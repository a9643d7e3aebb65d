// The parts of forms that take a password.

import { MAX_PASSWORD_LENGTH } from "../lib/constants.js";
import { html } from "../lib/html.js";
import { useState } from "../vendor/preact.js";

export const NameField = () => html`<label class="field">
  <span>Name</span>
  <input name="name" required maxlength="40" autocomplete="username" autocapitalize="none" spellcheck=${false} />
</label>`;

export const InTheClear = () =>
  !isSecureContext &&
  html`<p class="problem">This page is not encrypted. Use a password that you use nowhere else.</p>`;

/** It has a button that shows what has been typed. @param {{label: string, name: string, which: "current" | "new"}} props */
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
