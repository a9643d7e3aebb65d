// Registering and logging in.

import { contestToJoin } from "../lib/events.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { authUrl, go, param, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { operator } from "../lib/site.js";
import { Loading, Page, Problem } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { InTheClear, NameField, PasswordField } from "../parts/password.js";
import { BeforeRegistering } from "../parts/site.js";
import { useEffect } from "../vendor/preact.js";

/** @param {{title: string, request: "register" | "log_in", hint: import("../lib/html.js").Content, hostKey?: string}} props */
export function AuthForm({ title, request, hint, hostKey }) {
  const { busy, error, run } = useAction();
  const { registration, approval } =
    useQuery("get_door", request === "register" && !hostKey ? {} : null, "players").data ?? {};
  const submit = withFields(({ name, password, code }) =>
    run(async () => {
      const fields = { name: name.trim(), password, label: "browser" };
      const joining = { join_code: hostKey ?? code ?? param("code"), as_host: Boolean(hostKey) };
      account.loggedIn(
        await server.call(request, request === "register" ? { ...fields, ...joining } : fields),
      );
    }),
  );
  return html`<div class="auth"><${Page} title=${title}>
    <form class="card form" onSubmit=${submit}>
      <${NameField} />
      <${PasswordField} label="Password" name="password" which=${request === "register" ? "new" : "current"} />
      ${registration === "code" && input("Join code", "code", { required: true, maxlength: 80, autocomplete: "off", defaultValue: param("code") })}
      ${registration === "closed" && html`<p class="notice">Registration is closed. Ask a host or ${operator()} to open it.</p>`}
      ${approval && registration !== "closed" && html`<p class="notice">A host approves each new account before it can submit.</p>`}
      <${InTheClear} />
      ${request === "register" && html`<${BeforeRegistering} />`}
      <${Problem} error=${error} />
      <button class="primary" disabled=${busy}>${title}</button>
      <p class="dim">${hint}</p>
    </form>
  <//></div>`;
}

/** The page named in the address, if that is one of ours. */
function nextPage() {
  const next = param("next") ?? "";
  return /^\/(?![/\\])[!-~]*$/.test(next) ? next : null;
}

/** Sends a player on, whichever tab they logged in from. */
function Onward() {
  const next = nextPage();
  const { data, error } = useQuery("list_contests", next ? null : {});
  const contest = contestToJoin(data);
  const address = next ?? ((data || error) && (contest ? url(["contests", contest.name]) : "/editor"));
  useEffect(() => void (address && go(address, { replace: true })), [address]);
  return html`<${Loading} what="your page" />`;
}

/** @param {Parameters<typeof AuthForm>[0]} props */
const ForGuests = (props) =>
  account.id.value === null ? html`<${AuthForm} ...${props} />` : html`<${Onward} />`;

export const LoginPage = () =>
  html`<${ForGuests} title="Log in" request="log_in" hint=${html`New here? <a href=${authUrl("register")}>Register</a>.<br /><br />
    Forgot your password? <a href="/recover">Use a recovery code</a>, or get a reset link from a host or <bdi>${operator()}</bdi>.`} />`;

export const RegisterPage = () => html`
  <${ForGuests} title="Register" request="register"
    hint=${html`Your name is public. No email is asked for, so make recovery codes on your account page, in case you lose your password. Been here before? <a href=${authUrl("login")}>Log in</a>.`} />`;
