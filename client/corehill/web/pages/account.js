// Looking after an account.

import { drafts } from "../drafts/index.js";
import { html, withFields } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { authUrl, go, url } from "../lib/router.js";
import { account, server } from "../lib/server.js";
import { targetTitle } from "../lib/titles.js";
import { Empty, Loading, loaded, Page, Problem, Section, table, When } from "../parts/basics.js";
import { entryTable } from "../parts/lists.js";
import { PasswordField } from "../parts/password.js";
import { RecoveryCodes } from "../parts/recovery-codes.js";
import { useState } from "../vendor/preact.js";

/** @param {"log_out" | "log_out_everywhere"} request */
async function logOut(request) {
  await drafts.catchUp();
  if (drafts.atRisk && !confirm("Your latest edits to a draft are not saved. Log out all the same?")) return;
  if (request === "log_out" && !server.link.value.up) account.logOutOffline();
  else await account.logOut(() => server.call(request, {}));
  go("/");
}

function Logins() {
  const { error, run } = useAction();
  const revoke = (/** @type {number} */ token_id) => run(() => server.call("revoke_token", { token_id }));
  return html`<${Problem} error=${error} />
    ${loaded(useQuery("list_tokens", {}, ...account.topics), "your logins", (tokens) =>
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
    )}
    <p class="actions"><button onClick=${() => run(() => logOut("log_out_everywhere"))}>Log out everywhere</button></p>`;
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
        const id = account.id.peek();
        await account.logOut(() => server.call("delete_account", { password }));
        drafts.discard(id);
        go("/");
      }),
  );
  return html`<form class="card form" onSubmit=${submit}>
    <p>Your name and all your programs are erased, and your warriors leave their hills. This cannot be undone.</p>
    <${PasswordField} label="Your password" name="password" which="current" />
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
  const actions = html`<a class="button" href="/news">News</a><a class="button" href=${url(["players", player])}>Public profile</a><button onClick=${() => leaving.run(() => logOut("log_out"))}>Log out</button>`;
  return html`<${Page} title=${player} above="Your account" actions=${actions}>
    <${Problem} error=${leaving.error} />
    <${Section} title="Your latest submissions">
      ${loaded(entries, "your submissions", (rows) => entryTable(rows, html`None yet. <a href="/editor">Write one.</a>`))}
    <//>
    <${Section} title="Your drafts"><${Drafts} /><//>
    <div class="columns">
      <${Section} title="Where you are logged in"><${Logins} /><//>
      <${Section} title="Password">
        <form class="card form" key=${revision} onSubmit=${change}>
          <${PasswordField} label="Current password" name="old" which="current" />
          <${PasswordField} label="New password" name="new" which="new" />
          <${Problem} error=${changing.error} />
          ${changed && html`<p role="status">Changed. Your other logins have been revoked, and so have any recovery codes.</p>`}
          <button disabled=${changing.busy}>Change password</button>
        </form>
      <//>
      <${Section} title="Recovery codes"><${RecoveryCodes} key=${revision} /><//>
      <${Section} title="Leave for good"><${Deletion} player=${player} /><//>
    </div>
  <//>`;
}

export function AccountPage() {
  const player = account.name.value;
  const { session } = server.link.value;
  if (player) return html`<${Account} key=${account.id.value} player=${player} />`;
  if (!session) return html`<${Loading} what="your account" />`;
  return html`<${Page} title="Your account"><${Empty}><a href=${authUrl("login")}>Log in</a> to see it.<//><//>`;
}
