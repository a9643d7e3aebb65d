// Hiding an entry's name, and disqualifying an entry or a player after a look at what that changes.

import { serverNow } from "../lib/clock.js";
import { MAX_BAN_REASON } from "../lib/constants.js";
import { html, withFields } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { asRefusal, server } from "../lib/server.js";
import { counted, moment, number } from "../lib/words.js";
import { badge, loaded, Problem, table } from "../parts/basics.js";
import { input, select } from "../parts/forms.js";
import { useModal } from "../parts/modal.js";
import { useEffect, useState } from "../vendor/preact.js";

/** @typedef {import("../lib/server.js").Refusal} Refusal */
/** @typedef {Wire.Requests["preview_disqualification"]["ask"]} Target */

/** @param {number | null} rank @param {number | null} score */
const standing = (rank, score) =>
  rank === null
    ? html`<span class="dim">not ranked</span>`
    : html`rank ${rank}<small>score ${number(Math.round(score ?? 0))}</small>`;

/** @param {Wire.BoardChange} board */
const boardChange = ({ title, finished, moves, more_moves }) => html`
  <h3>${title} ${finished && badge("finished")}</h3>
  ${table(
    moves,
    [
      [
        "Player",
        ({ player, name }) =>
          html`<bdi>${player}</bdi>${name !== player && html`<small><bdi>${name}</bdi></small>`}`,
      ],
      ["Now", (move) => standing(move.rank_before, move.score_before), "number"],
      ["Afterwards", (move) => standing(move.rank_after, move.score_after), "number"],
    ],
    "",
  )}
  ${more_moves > 0 && html`<p class="dim">And ${counted(more_moves, "more line")}.</p>`}`;

/** @param {Wire.Consequences} found */
const consequences = ({ boards, unchecked }) => html`
  ${boards.length ? boards.map(boardChange) : html`<p>No board changes.</p>`}
  ${unchecked > 0 && html`<p class="dim">${counted(unchecked, "older board")} may change too.</p>`}`;

/** @typedef {{label: string, question: string, caution: string, target: Target, fields?: import("../lib/html.js").Content, work: (values: Record<string, string>) => Promise<unknown>}} Act */

/** @param {Act & {onClose: () => void}} props */
function Confirmation({ label, question, caution, target, fields, work, onClose }) {
  const dialog = useModal();
  const { busy, error, run } = useAction();
  // Not `useQuery`, which would first show the answer from the last time.
  const [preview, setPreview] = useState(/** @type {{data?: Wire.Consequences, error?: Refusal}} */ ({}));
  useEffect(() => {
    server.call("preview_disqualification", target).then(
      (data) => setPreview({ data }),
      (caught) => setPreview({ error: asRefusal(caught) }),
    );
  }, []);
  const answered = preview.data || preview.error;
  return html`<dialog ref=${dialog} class="card form manage" aria-label=${question} onClose=${onClose}>
    <h2><bdi>${question}</bdi></h2>
    <p>${caution}</p>
    <form class="form" onSubmit=${withFields((values) => run(() => work(values).then(onClose)))}>
      ${fields}
      ${loaded(preview, "what it would change", consequences)}
      <${Problem} error=${error} />
      <div class="actions">
        <button type="button" autofocus onClick=${onClose}>Cancel</button>
        <button class="primary" disabled=${busy || !answered}>${label}</button>
      </div>
    </form>
  </dialog>`;
}

/** @param {Act & {name?: string}} props `name` tells buttons with the same label apart. */
function ActButton({ name, ...act }) {
  // The act is kept as it was asked for, since a live list can put another entry in this row meanwhile.
  const [asked, ask] = useState(/** @type {Act | null} */ (null));
  return html`<button aria-label=${name} onClick=${() => ask(act)}>${act.label}</button>
    ${asked && html`<${Confirmation} ...${asked} onClose=${() => ask(null)} />`}`;
}

const BAN_DAYS = [1, 3, 7, 30, 90, 365];

/** For a player who is banned already, it starts from the terms of that ban. @param {{of: Wire.PlayerInfo, removeEntries: boolean}} props */
export function BanButton({ of: { name: player, banned, ban_reason, banned_until }, removeEntries }) {
  const lengths = [
    ...(banned_until ? [["same", `Until ${moment(banned_until)}`]] : []),
    ["", "No end date"],
    ...BAN_DAYS.map((days) => [String(days * 86400), counted(days, "day")]),
  ];
  const fields = html`
    ${input("Reason, which they are told", "reason", { maxlength: MAX_BAN_REASON, autocomplete: "off", defaultValue: ban_reason ?? "" })}
    ${select("Length", "seconds", lengths, lengths[0][0])}`;
  const ban = (/** @type {Record<string, string>} */ { reason, seconds }) =>
    server.call("ban_player", {
      ...target,
      reason,
      seconds: seconds === "same" ? Math.max(1, (banned_until ?? 0) - serverNow()) : Number(seconds) || null,
    });
  const target = { player, remove_entries: removeEntries };
  const caution = removeEntries
    ? "They can no longer log in. All their entries are removed, which cannot be undone."
    : "They can no longer log in, and leave the rankings below. Lifting the ban puts their results back.";
  return html`<${ActButton} label=${removeEntries ? "Ban and remove entries" : banned ? "Change the ban" : "Ban"} question="Ban ${player}?"
    caution=${caution} target=${target} fields=${fields} work=${ban} />`;
}

/** @param {{entry: {id: number, name: string, hidden?: boolean}, run: (work: () => Promise<unknown>) => void}} props */
export function EntryButtons({ entry: { id, name, hidden }, run }) {
  const hide = () =>
    confirm(`Hide the name and comments of ${name}, for good? No result changes.`) &&
    run(() => server.call("hide_entry", { entry: id }));
  return html`${!hidden && html`<button aria-label="Hide the name of ${name}" onClick=${hide}>Hide name</button>`}
    <${ActButton} label="Disqualify" name="Disqualify ${name}" question="Disqualify ${name}?"
      caution="It leaves every board, even a finished one, and its name and code are hidden. This cannot be undone."
      target=${{ entry: id }} work=${() => server.call("disqualify_entry", { entry: id })} />`;
}
