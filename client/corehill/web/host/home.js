// The host's first page: registration, the events, and the way to the rest.

import { useContests } from "../lib/events.js";
import { html, withFields } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { loaded, Page, Problem, Section, Tabs } from "../parts/basics.js";
import { contestTable } from "../parts/contests.js";
import { input, select } from "../parts/forms.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { ForHosts } from "./guard.js";
import { Players } from "./players.js";
import { Log, Upkeep } from "./upkeep.js";

const WAYS_IN = [
  ["open", "Anyone"],
  ["code", "Whoever has the code"],
  ["closed", "Nobody"],
];

/** @param {{policy: Wire.Door}} props */
function Registration({ policy }) {
  const { busy, error, run } = useAction();
  const submit = withFields(({ registration, join_code }) =>
    run(() =>
      server.call("set_registration", {
        registration: /** @type {Wire.Door["registration"]} */ (registration),
        join_code,
      }),
    ),
  );
  const now = {
    open: "Anyone can register.",
    code: `Registering needs the code ${policy.join_code}.`,
    closed: "Registration is closed.",
  };
  return html`
    <form class="card form inline" key="${policy.registration} ${policy.join_code}" onSubmit=${submit}>
      ${select("Who may register", "registration", WAYS_IN, policy.registration)}
      ${input("Join code", "join_code", { defaultValue: policy.join_code ?? "", placeholder: "made up if empty", maxlength: 40 })}
      <button disabled=${busy}>Save</button>
      <p class="whole" role="status">${now[policy.registration]}</p>
      <${Problem} error=${error} />
    </form>
    <${Joining} policy=${policy} />
    ${!policy.address && html`<p class="notice">Only this computer can reach the server. To let the room in, start it with <code>--host 0.0.0.0</code>.</p>`}`;
}

function Evening() {
  return html`<div class="columns">
    <${Section} title="Contests" more=${html`<a class="button primary" href="/host/plan">Plan a contest</a>`}>
      ${loaded(useContests(), "contests", contestTable)}
      <p class="dim">Or <a href="/tournaments?new=1">hold a tournament</a> by itself, ranked or not.</p>
    <//>
    <${Section} title="Joining">${loaded(useRegistration(), "the registration settings", (policy) => html`<${Registration} policy=${policy} />`)}<//>
  </div>`;
}

/** @type {Record<string, () => unknown>} */
const VIEWS = { "": Evening, players: Players, upkeep: Upkeep, log: Log };

export function HostPage() {
  const view = Object.hasOwn(VIEWS, param("view") ?? "") ? (param("view") ?? "") : "";
  return html`<${ForHosts}><div class="host">
    <${Page} title="Host" actions=${html`<a class="button" href="/learn/hosts/contest-night">Guide</a><a class="button" target="_blank" href="/projector">Projector</a>`}>
      <${Tabs} name="view" current=${view} labels=${{ "": "Events", players: "Players", upkeep: "Upkeep", log: "Log" }} />
      <${VIEWS[view]} />
    <//>
  </div><//>`;
}
