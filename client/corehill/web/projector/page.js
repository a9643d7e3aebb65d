// The projector: one screen that follows an event by itself.

import { useNow } from "../lib/clock.js";
import { useContests } from "../lib/events.js";
import { html } from "../lib/html.js";
import { contestToShow } from "../lib/schedule.js";
import { siteName } from "../lib/site.js";
import { Loading } from "../parts/basics.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { useMemo } from "../vendor/preact.js";
import { KeepAwake } from "./awake.js";
import { ContestScene } from "./contest.js";
import { Featured, Scene } from "./parts.js";
import { TournamentScene } from "./tournament.js";

/** @param {{subject: string}} props */
function Following({ subject }) {
  const [kind, name] = subject.split(":");
  const policy = useRegistration().data;
  if (kind === "contest") return html`<${ContestScene} key=${name} name=${name} />`;
  if (kind === "tournament") return html`<${TournamentScene} key=${name} name=${name} />`;
  return html`<${Scene} title=${siteName()} layout="idle"><${Featured} channel="main" /><${Joining} policy=${policy} /><//>`;
}

function Automatic() {
  const contests = useContests().data;
  const now = useNow();
  const name = contestToShow(contests ?? [], now)?.name;
  const scene = useMemo(() => html`<${Following} subject=${name ? `contest:${name}` : ""} />`, [name]);
  return contests ? scene : html`<${Loading} what="the contests" />`;
}

/** @param {{subject?: string}} props */
export function ProjectorPage({ subject }) {
  return html`<div class="projector">
    ${subject ? html`<${Following} subject=${subject} />` : html`<${Automatic} />`}
    ${document.fullscreenEnabled && html`<button class="fill" onClick=${() => document.documentElement.requestFullscreen().catch(() => {})}>Full screen</button>`}
    <${KeepAwake} />
  </div>`;
}
