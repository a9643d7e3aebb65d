// Registering, logging in, and looking after an account.

import { drafts } from "../drafts/index.js";
import { MAX_PASSWORD_LENGTH } from "../lib/constants.js";
import { currentOf } from "../lib/events.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { go, param, url } from "../lib/router.js";
import { server } from "../lib/server.js";
import { targetTitle } from "../lib/titles.js";
import { Empty, Loading, loaded, Page, Problem, Section, table, When } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { entryTable } from "../parts/lists.js";
import { authUrl } from "../parts/shell.js";
import { useState } from "../vendor/preact.js";

/** @param {string} label @param {string} name @param {"current" | "new"} which */
const passwordField = (label, name, which) => html`
  <label class="field">
    <span>${label}</span>
    <input name=${name} type="password" required maxlength=${MAX_PASSWORD_LENGTH} autocomplete="${which}-password" />
  </label>`;

/** The page named in the address, if that is one of ours. */
function nextPage() {
  const next = param("next") ?? "";
  return /^\/(?![/\\])[!-~]*$/.test(next) ? next : null;
}

/** @param {{title: string, request: "register" | "log_in", hint: import("../lib/html.js").Content, hostKey?: string}} props */
export function AuthForm({ title, request, hint, hostKey }) {
  const { busy, error, run } = useAction();
  const registration = useQuery("get_door", request === "register" && !hostKey ? {} : null, "players").data
    ?.registration;
  const submit = withFields(({ name, password, code }) =>
    run(async () => {
      const account = { name: name.trim(), password, label: "browser" };
      const login = await (request === "register"
        ? server.call(request, { ...account, join_code: hostKey ?? code ?? param("code") })
        : server.call(request, account));
      const contest = currentOf(await server.call("list_contests", {}).catch(() => []));
      server.setLogin(login);
      if (!hostKey)
        go(nextPage() ?? (contest ? url(["contests", contest.name]) : "/editor"), { replace: true });
    }),
  );
  return html`<div class="auth"><${Page} title=${title}>
    <form class="card form" onSubmit=${submit}>
      <label class="field">
        <span>Name</span>
        <input name="name" required maxlength="40" autocomplete="username" autocapitalize="none" spellcheck=${false} />
      </label>
      ${passwordField("Password", "password", request === "register" ? "new" : "current")}
      ${registration === "code" && input("Join code", "code", { required: true, maxlength: 80, autocomplete: "off", defaultValue: param("code") })}
      ${registration === "closed" && html`<p class="notice">Registration is closed. Ask the server's host to open it.</p>`}
      ${!isSecureContext && html`<p class="problem">This page is not encrypted. Use a password that you use nowhere else.</p>`}
      <${Problem} error=${error} />
      <button class="primary" disabled=${busy}>${title}</button>
      <p class="dim">${hint}</p>
    </form>
  <//></div>`;
}

export const LoginPage = () =>
  html`<${AuthForm} title="Log in" request="log_in" hint=${html`New here? <a href=${authUrl("register")}>Register</a>.`} />`;

export const RegisterPage = () => html`
  <${AuthForm} title="Register" request="register"
    hint=${html`Your name is public. No email is asked for, so only a host can reset a lost password. Been here before? <a href=${authUrl("login")}>Log in</a>.`} />`;

/** @param {{onRevoked: () => void}} props */
function Logins({ onRevoked }) {
  const { error, run } = useAction();
  const revoke = (/** @type {number} */ token_id) =>
    run(() => server.call("revoke_token", { token_id }).then(onRevoked));
  return html`<${Problem} error=${error} />
    ${loaded(useQuery("list_tokens", {}), "your logins", (tokens) =>
      table(
        tokens,
        [
          ["Login", (token) => token.label || "unnamed"],
          ["Since", (token) => html`<${When} at=${token.created_at} />`, "dim"],
          [
            "Revoke",
            (token) =>
              token.current ? "this one" : html`<button onClick=${() => revoke(token.id)}>Revoke</button>`,
            "end",
          ],
        ],
        "None.",
      ),
    )}`;
}

const Drafts = () =>
  loaded(useQuery("list_drafts", {}), "your drafts", (rows) =>
    table(
      rows,
      [
        [
          "Draft",
          ({ league, task, key, name }) =>
            html`<a class="name" href=${url(["editor"], { league, task, draft: key })}><bdi>${name}</bdi></a>`,
        ],
        ["For", targetTitle],
        ["Saved", (draft) => html`<${When} at=${draft.saved_at} />`, "dim"],
      ],
      "None yet. Whatever you write in the editor is kept here, for your eyes only.",
    ),
  );

/** @param {{player: string}} props */
function Deletion({ player }) {
  const { busy, error, run } = useAction();
  const submit = withFields(
    ({ password }) =>
      confirm(`Delete ${player} and every program, for good?`) &&
      run(async () => {
        await server.call("delete_account", { password });
        server.setLogin(null);
        go("/");
      }),
  );
  return html`<form class="card form" onSubmit=${submit}>
    <p>Your name and all your programs are erased, and your warriors leave their hills. This cannot be undone.</p>
    ${passwordField("Your password", "password", "current")}
    <${Problem} error=${error} />
    <button disabled=${busy}>Delete my account</button>
  </form>`;
}

/** @param {{player: string}} props */
function Account({ player }) {
  const entries = useQuery("list_entries", { player }, "leagues");
  const [changing, leaving] = [useAction(), useAction()];
  const [changed, setChanged] = useState(false);
  const [revision, setRevision] = useState(0);
  const change = withFields((fields) =>
    changing.run(async () => {
      setChanged(false);
      await server.call("change_password", { old: fields.old, new: fields.new });
      setChanged(true);
      setRevision(revision + 1);
    }),
  );
  const logOut = () =>
    leaving.run(async () => {
      await drafts.saveAll();
      await server.call("log_out", {});
      server.setLogin(null);
      go("/");
    });
  const actions = html`<a class="button" href="/news">News</a><a class="button" href=${url(["players", player])}>Public profile</a><button onClick=${logOut}>Log out</button>`;
  return html`<${Page} title=${player} above="Your account" actions=${actions}>
    <${Problem} error=${leaving.error} />
    <${Section} title="Your latest submissions">
      ${loaded(entries, "your submissions", (rows) => entryTable(rows, html`None yet. <a href="/editor">Write one.</a>`))}
    <//>
    <${Section} title="Your drafts"><${Drafts} /><//>
    <div class="columns">
      <${Section} title="Where you are logged in"><${Logins} key=${revision} onRevoked=${() => setRevision(revision + 1)} /><//>
      <${Section} title="Password">
        <form class="card form" key=${revision} onSubmit=${change}>
          ${passwordField("Current password", "old", "current")}${passwordField("New password", "new", "new")}
          <${Problem} error=${changing.error} />
          ${changed && html`<p role="status">Changed. Your other logins have been revoked.</p>`}
          <button disabled=${changing.busy}>Change password</button>
        </form>
      <//>
      <${Section} title="Leave for good"><${Deletion} player=${player} /><//>
    </div>
  <//>`;
}

export function AccountPage() {
  const player = server.player.value;
  const { session } = server.link.value;
  if (player) return html`<${Account} player=${player} />`;
  if (!session) return html`<${Loading} what="your account" />`;
  return html`<${Page} title="Your account"><${Empty}><a href=${authUrl("login")}>Log in</a> to see it.<//><//>`;
}
