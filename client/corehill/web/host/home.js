// The host's first page: registration, the events, and the way to the rest.

import { useContests } from "../lib/events.js";
import { html, withFields, withValue } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { loaded, Page, Problem, Section, Tabs } from "../parts/basics.js";
import { contestTable } from "../parts/contests.js";
import { input, select } from "../parts/forms.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { useState } from "../vendor/preact.js";
import { Approval, Waiting } from "./approval.js";
import { Entries } from "./entries.js";
import { ForHosts } from "./guard.js";
import { Players } from "./players.js";
import { WrongSolutions } from "./reloading.js";
import { Log, Upkeep } from "./upkeep.js";

const WAYS_IN = [
  ["open", "Anyone"],
  ["code", "Whoever has the code"],
  ["closed", "Nobody"],
];

/** @param {{policy: Wire.Door}} props */
function Registration({ policy }) {
  const { busy, error, run } = useAction();
  const [registration, setRegistration] = useState(policy.registration);
  const [code, setCode] = useState(policy.kept_code ?? "");
  const needsCode = registration === "code";
  const submit = withFields(() =>
    run(() => server.call("set_registration", { registration, join_code: needsCode ? code : "" })),
  );
  // A code shows only while it is needed, so whoever types one means it to be.
  const type = (/** @type {string} */ text) => {
    setCode(text);
    setRegistration("code");
  };
  const pick = (/** @type {string} */ way) => setRegistration(/** @type {typeof registration} */ (way));
  const ifEmpty = (policy.registration !== "code" && policy.kept_code) || "made up if empty";
  const isSaved = registration === policy.registration && (!needsCode || code === policy.join_code);
  const now = {
    open: "Anyone can register.",
    code: `Registering needs the code ${policy.join_code}.`,
    closed: "Registration is closed.",
  };
  return html`
    <form class="card form inline" onSubmit=${submit}>
      ${select("Who may register", "registration", WAYS_IN, undefined, { value: registration, onChange: withValue(pick) })}
      ${input("Join code", "join_code", { value: needsCode ? code : "", onInput: withValue(type), placeholder: needsCode ? ifEmpty : "not needed", maxlength: 40, autocomplete: "off" })}
      <button class=${isSaved ? "" : "primary"} disabled=${busy}>Save</button>
      <p class="whole" role="status">${now[policy.registration]}${!isSaved && " Your change is not saved yet."}</p>
      <${Problem} error=${error} />
    </form>
    <${Approval} required=${policy.approval} />
    <${Joining} policy=${policy} />
    ${!policy.address && html`<p class="notice">Only this computer can reach the server. To let the room in, start it with <code>--host 0.0.0.0</code>.</p>`}`;
}

function Evening() {
  return html`<div class="columns">
    <${Section} title="Contests" more=${html`<a class="button primary" href="/host/plan">Plan a contest</a>`}>
      ${loaded(useContests(), "contests", contestTable)}
      <p class="dim">Or <a href="/tournaments?new=1">hold a tournament</a> by itself, ranked or not.</p>
    <//>
    <${Section} title="Joining">${loaded(useRegistration(), "the registration settings", (policy) => html`<${Registration} key="${policy.registration} ${policy.kept_code}" policy=${policy} />`)}<//>
  </div>`;
}

/** @type {Record<string, (props: {}) => unknown>} */
const VIEWS = { "": Evening, players: Players, entries: Entries, upkeep: Upkeep, log: Log };

export function HostPage() {
  const view = Object.hasOwn(VIEWS, param("view") ?? "") ? (param("view") ?? "") : "";
  return html`<${ForHosts}><div class="host">
    <${Page} title="Host" actions=${html`<a class="button" href="/learn/hosts/contest-night">Guide</a><a class="button" target="_blank" href="/projector">Projector</a>`}>
      <${WrongSolutions} />
      <${Tabs} name="view" current=${view} labels=${{ "": "Events", players: "Players", entries: "Entries", upkeep: "Upkeep", log: "Log" }} />
      <${Waiting} />
      <${VIEWS[view]} />
    <//>
  </div><//>`;
}
