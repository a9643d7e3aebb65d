// The players, and what a host can do to one.

import { html, withFields, withValue } from "../lib/html.js";
import { useAction, useQuery } from "../lib/query.js";
import { amended, go, numberParam, param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { moment } from "../lib/words.js";
import { badge, Choice, loaded, Older, Problem, playerLink, table, When } from "../parts/basics.js";
import { input } from "../parts/forms.js";
import { useModal } from "../parts/modal.js";
import { useEffect, useRef, useState } from "../vendor/preact.js";
import { BanButton } from "./disqualifying.js";
import { Entries } from "./entries.js";
import { ResetLink } from "./reset-link.js";

/** @type {Array<[Wire.Requests["list_players"]["ask"]["only"] & string, string]>} */
const KINDS = [
  ["waiting", "Waiting for approval"],
  ["banned", "Banned"],
  ["hosts", "Hosts"],
];

/** @param {Wire.PlayerInfo} player */
const badges = ({ host, banned, awaiting_approval }) =>
  html`${host && badge("host")}${banned ? badge("banned") : awaiting_approval && badge("waiting")}`;

/** @param {Wire.PlayerInfo} player */
const banTerms = ({ ban_reason, banned_until }) =>
  html`<p>Banned ${banned_until ? `until ${moment(banned_until)}` : "with no end date"}. ${ban_reason && html`The reason: <bdi>${ban_reason}</bdi>`}</p>`;

/** @param {{chosen: Wire.PlayerInfo, onClose: () => void}} props */
function Manage({ chosen, onClose }) {
  // It follows the account by its id, since a rename can take it out of the list's search.
  const [known, setKnown] = useState(chosen);
  const { name: player, banned } = known;
  const latest = useQuery("list_players", { player_id: chosen.id }, "players").data?.[0];
  const cached = useRef(latest).current;
  useEffect(() => void (latest && latest !== cached && setKnown(latest)), [latest]);
  const dialog = useModal();
  const { busy, error, run } = useAction();
  const [done, setDone] = useState("");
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
    act("Renamed.", async () => {
      await server.call("rename_player", { player, name: name.trim() });
      setKnown((before) => ({ ...before, name: name.trim() }));
    }),
  );
  const erase = () =>
    confirm(
      `Delete ${player} and all their programs? Finished results stay, without their name. This cannot be undone.`,
    ) && run(() => server.call("delete_player", { player }).then(onClose));
  return html`<dialog ref=${dialog} class="card form manage" aria-label="Manage ${player}" onClose=${onClose}>
    <h2>${player} ${badges(known)}</h2>
    ${banned ? banTerms(known) : html`<${ResetLink} player=${player} />`}
    <form class="form inline" onSubmit=${reset}>
      ${input("New password", "password", { required: true, autocomplete: "off" })}<button disabled=${busy}>Reset password</button>
    </form>
    <form class="form inline" onSubmit=${rename}>
      ${input("New name", "name", { required: true, autocomplete: "off", autocapitalize: "none" })}<button disabled=${busy}>Rename</button>
    </form>
    <${Problem} error=${error} />
    ${done && html`<p class="notice" role="status">${done}</p>`}
    <div class="actions">
      ${banned && html`<button onClick=${() => act("The ban is lifted.", () => server.call("unban_player", { player }))}>Lift the ban</button>`}
      <${BanButton} of=${known} removeEntries=${false} />
      <${BanButton} of=${known} removeEntries=${true} />
      <button onClick=${erase}>Delete</button>
      <button class="primary" onClick=${onClose}>Close</button>
    </div>
    <${Entries} playerId=${chosen.id} />
  </dialog>`;
}

export function Players() {
  const [containing, setContaining] = useState("");
  const [chosen, choose] = useState(/** @type {Wire.PlayerInfo | null} */ (null));
  const only = KINDS.find(([kind]) => kind === param("only"))?.[0];
  const { error, run } = useAction();
  const approve = (/** @type {Wire.PlayerInfo} */ { name }) =>
    html`<button key=${name} aria-label="Approve ${name}" onClick=${() => run(() => server.call("approve_player", { player: name }))}>Approve</button> `;
  const players = useQuery("list_players", { containing, only, before: numberParam("before") }, "players");
  const search = (/** @type {string} */ text) => {
    setContaining(text);
    go(amended({ before: null }), { replace: true });
  };
  const list = (/** @type {Wire.PlayerInfo[]} */ rows) => html`
    ${table(
      rows,
      [
        ["Player", (one) => html`${playerLink(one.name)} ${badges(one)}`],
        ["Entries", (one) => one.listed_entries, "number"],
        ["Joined", (one) => html`<${When} at=${one.joined_at} />`, "number dim wide"],
        [
          "Manage",
          (one) =>
            !one.host &&
            html`${one.awaiting_approval && !one.banned && approve(one)}<button aria-label="Manage ${one.name}" onClick=${() => choose(one)}>Manage</button>`,
          "end",
        ],
      ],
      containing ? "No player has such a name." : "Nobody.",
    )}
    <${Older} rows=${rows} />`;
  return html`
    <p class="actions">${input("Find a player", "containing", { type: "search", maxlength: 32, onInput: withValue(search) })}
      <${Choice} label="Show" value=${only ?? ""} options=${[["", "Everyone"], ...KINDS]} onPick=${(/** @type {string} */ kind) => go(amended({ only: kind, before: null }))} />
    </p>
    <${Problem} error=${error} />
    ${loaded(players, "the players", list)}
    ${chosen && html`<${Manage} chosen=${chosen} onClose=${() => choose(null)} />`}`;
}
