// The host's first page: the door, the events, and the way to the rest.

import { useContests } from "../lib/events.js";
import { html, withFields } from "../lib/html.js";
import { useAction } from "../lib/query.js";
import { param } from "../lib/router.js";
import { server } from "../lib/server.js";
import { loaded, Page, Problem, Section, Tabs } from "../parts/basics.js";
import { contestTable } from "../parts/contests.js";
import { input, select } from "../parts/forms.js";
import { Joining, useDoor } from "../parts/joining.js";
import { ForHosts } from "./gate.js";
import { Players } from "./players.js";
import { Log, Upkeep } from "./upkeep.js";

const WAYS_IN = [
  ["open", "Anyone"],
  ["code", "Whoever has the code"],
  ["closed", "Nobody"],
];

/** @param {{door: Wire.Door}} props */
function Registration({ door }) {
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
    code: `Registering needs the code ${door.join_code}.`,
    closed: "Registration is closed.",
  };
  return html`
    <form class="card form inline" key="${door.registration} ${door.join_code}" onSubmit=${submit}>
      ${select("Who may register", "registration", WAYS_IN, door.registration)}
      ${input("Join code", "join_code", { defaultValue: door.join_code ?? "", placeholder: "made up if empty", maxlength: 40 })}
      <button disabled=${busy}>Save</button>
      <p class="whole" role="status">${now[door.registration]}</p>
      <${Problem} error=${error} />
    </form>
    <${Joining} door=${door} />
    ${!door.address && html`<p class="notice">Only this computer can reach the server. To let the room in, start it with <code>--host 0.0.0.0</code>.</p>`}`;
}

function Evening() {
  return html`<div class="columns">
    <${Section} title="Contests" more=${html`<a class="button primary" href="/host/plan">Plan a contest</a>`}>
      ${loaded(useContests(), "contests", contestTable)}
      <p class="dim">Or <a href="/tournaments?new=1">hold a tournament</a> by itself, ranked or not.</p>
    <//>
    <${Section} title="Joining">${loaded(useDoor(), "the door", (door) => html`<${Registration} door=${door} />`)}<//>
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
