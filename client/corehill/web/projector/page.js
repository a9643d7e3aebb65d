// The projector: one screen that follows an event by itself.

import { currentOf, useContests } from "../lib/events.js";
import { html } from "../lib/html.js";
import { Loading } from "../parts/basics.js";
import { Joining, useRegistration } from "../parts/joining.js";
import { useRef } from "../vendor/preact.js";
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
  return html`<${Scene} title="Corehill" layout="idle"><${Featured} channel="main" /><${Joining} policy=${policy} /><//>`;
}

/** The contest of the moment. Its podium stays up until there is another. */
function Automatic() {
  const contests = useContests().data;
  const last = useRef("");
  if (!contests) return html`<${Loading} what="the contests" />`;
  const name = currentOf(contests)?.name ?? contests.find((one) => one.name === last.current)?.name;
  last.current = name ?? "";
  return html`<${Following} subject=${name ? `contest:${name}` : ""} />`;
}

/** @param {{subject?: string}} props */
export function ProjectorPage({ subject }) {
  return html`<div class="projector">
    ${subject ? html`<${Following} subject=${subject} />` : html`<${Automatic} />`}
    ${document.fullscreenEnabled && html`<button class="fill" onClick=${() => document.documentElement.requestFullscreen().catch(() => {})}>Full screen</button>`}
    <${KeepAwake} />
  </div>`;
}
