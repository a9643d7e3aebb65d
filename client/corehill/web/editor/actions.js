// The editor's main controls: the opponent, Try it and Submit.

import { html } from "../lib/html.js";
import { credit, labeller } from "../lib/labels.js";
import { useQuery } from "../lib/query.js";
import { authUrl, numberParam } from "../lib/router.js";
import { account } from "../lib/server.js";
import { tournamentTitle } from "../lib/titles.js";
import { Choice } from "../parts/basics.js";

/** The members of the hill, and any other warrior that the address names. @param {{members: Wire.Standing[], onPick: (entry: string) => void}} props */
function Opponent({ members, onPick }) {
  const id = numberParam("opponent");
  const outsider = id !== undefined && !members.some((one) => one.entry === id);
  const guest = useQuery("get_entry", outsider ? { entry: id } : null).data?.info;
  const label = labeller(members);
  const options = [
    ["", "The whole hill"],
    ...members.map((one) => [`${one.entry}`, `${one.rank}. ${label(one)}`]),
    ...(outsider ? [[`${id}`, guest ? `${guest.name} by ${credit(guest)}` : `Warrior ${id}`]] : []),
  ];
  return html`<${Choice} label="Try against" value=${`${id ?? ""}`} options=${options} onPick=${onPick} />`;
}

/**
 * @param {object} props
 * @param {Wire.Standing[] | null} props.members Null if the league is no hill.
 * @param {string} [props.tournament]
 * @param {import("../drafts/draft.js").Draft} props.draft
 * @param {boolean} [props.sending]
 * @param {(entry: string) => void} props.onOpponent
 * @param {() => void} props.onTry
 * @param {() => void} props.onCompare
 * @param {() => void} props.onSubmit
 */
export function Actions({ members, tournament, draft, sending, onOpponent, onTry, onCompare, onSubmit }) {
  const player = account.name.value;
  const purpose = tournament ? "to enter" : "to submit";
  return html`<div class="actions">
    ${members && html`<${Opponent} members=${members} onPick=${onOpponent} />`}
    <button class=${player ? "" : "primary"} disabled=${sending} onClick=${onTry}>Try it</button>
    ${members && html`<button title="Did my change help? Play this code and that of the previous trial until it is clear" onClick=${onCompare}>Compare</button>`}
    ${
      player
        ? html`<button class="primary" disabled=${sending} onClick=${onSubmit}>${tournament ? `Enter ${tournamentTitle(tournament)}` : "Submit"}</button>`
        : html`<a class="button" href=${authUrl("register")} aria-label="Register ${purpose}" onClick=${() => draft.edit({})}>Register<span> ${purpose}</span></a>`
    }
  </div>`;
}
