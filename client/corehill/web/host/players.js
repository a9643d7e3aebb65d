// The players, and what a host can do to one.

import { html, withFields, withValue } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { numberParam } from "../lib/router.js";
import { server } from "../lib/server.js";
import { badge, entryLink, loaded, Older, Problem, playerLink, table, When } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";
import { BanButton, EntryButtons } from "./disqualifying.js";

/** @param {{player: Wire.PlayerInfo, onClose: () => void}} props */
function Manage({ player: { name: player, banned }, onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useEffect(() => dialog.current?.showModal(), []);
  const { busy, error, run } = useAction();
  const [done, setDone] = useState("");
  const entries = useQuery("list_entries", { player, limit: 20 }, "players").data ?? [];
  /** @param {string} outcome @param {() => Promise<unknown>} work */
  const act = (outcome, work) =>
    run(async () => {
      setDone("");
      await work();
      setDone(outcome);
    });
  const reset = withFields(({ password }) =>
    act(`${player} can log in with that password now.`, () =>
      server.call("reset_password", { player, password }),
    ),
  );
  const rename = withFields(({ name }) =>
    act("Renamed.", () => server.call("rename_player", { player, name: name.trim() })),
  );
  const erase = () =>
    confirm(
      `Delete ${player} and all their programs? Finished results stay, without their name. This cannot be undone.`,
    ) && run(() => server.call("delete_player", { player }).then(onClose));
  return html`<dialog ref=${dialog} class="card form manage" aria-label="Manage ${player}" onClose=${onClose}>
    <h2>${player} ${banned && badge("banned")}</h2>
    <form class="form inline" onSubmit=${reset}>
      ${input("New password", "password", { required: true, autocomplete: "off" })}<button disabled=${busy}>Reset password</button>
    </form>
    <form class="form inline" onSubmit=${rename}>
      ${input("New name", "name", { required: true, autocomplete: "off", autocapitalize: "none" })}<button disabled=${busy}>Rename</button>
    </form>
    ${
      entries.length > 0 &&
      table(
        entries,
        [
          ["Latest entries", (one) => entryLink({ entry: one.id, name: one.name })],
          ["League", (one) => `${one.league} ${one.task ?? ""}`, "dim wide"],
          ["Moderate", (one) => html`<div class="actions"><${EntryButtons} entry=${one} run=${run} /></div>`],
        ],
        "",
      )
    }
    <${Problem} error=${error} />
    ${done && html`<p class="notice" role="status">${done}</p>`}
    <div class="actions">
      ${banned ? html`<button onClick=${() => act("The ban is lifted.", () => server.call("unban_player", { player }))}>Lift the ban</button>` : html`<${BanButton} player=${player} removeEntries=${false} />`}
      <${BanButton} player=${player} removeEntries=${true} />
      <button onClick=${erase}>Delete</button>
      <button class="primary" onClick=${onClose}>Close</button>
    </div>
  </dialog>`;
}

export function Players() {
  const [containing, search] = useState("");
  const [chosen, choose] = useState(/** @type {Wire.PlayerInfo | null} */ (null));
  const players = useQuery("list_players", { containing, before: numberParam("before") }, "players");
  const managed = players.data?.find((one) => one.id === chosen?.id) ?? chosen;
  const list = (/** @type {Wire.PlayerInfo[]} */ rows) => html`
    ${table(
      rows,
      [
        [
          "Player",
          (one) => html`${playerLink(one.name)} ${one.host && badge("host")}${one.banned && badge("banned")}`,
        ],
        ["Entries", (one) => one.entries, "number"],
        ["Joined", (one) => html`<${When} at=${one.joined_at} />`, "number dim wide"],
        [
          "Manage",
          (one) =>
            !one.host &&
            html`<button aria-label="Manage ${one.name}" onClick=${() => choose(one)}>Manage</button>`,
          "end",
        ],
      ],
      "No player has such a name.",
    )}
    <${Older} rows=${rows} />`;
  return html`
    <p class="actions">${input("Find a player", "containing", { type: "search", maxlength: 32, onInput: withValue(search) })}</p>
    ${loaded(players, "the players", list)}
    ${managed && html`<${Manage} player=${managed} onClose=${() => choose(null)} />`}`;
}
