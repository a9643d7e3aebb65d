// What several pages say of contests.

import { Countdown } from "../lib/clock.js";
import { currentOf, useContests } from "../lib/events.js";
import { html } from "../lib/html.js";
import { url } from "../lib/router.js";
import { moment } from "../lib/words.js";
import { badge, table } from "./basics.js";

/** @param {{contest: Wire.ContestInfo}} props */
export const Phase = ({ contest: { phase } }) =>
  html`<span class="phase">${phase?.text}${phase?.until && html` <b role="timer"><${Countdown} to=${phase.until} /></b>`}</span>`;

/** The way to the contest of the moment, on every page. */
export function ContestLink() {
  const contest = currentOf(useContests().data);
  if (!contest) return null;
  return html`<a class="contest-link" href=${url(["contests", contest.name])}>
    <bdi>${contest.title}</bdi>${contest.status === "running" && html`<b><${Countdown} to=${contest.ends_at} /></b>`}
  </a>`;
}

/** @param {{league: Wire.LeagueInfo}} props */
export const ContestNotice = ({ league: { contest, frozen_at } }) =>
  contest &&
  html`<p class="notice">
    This is a part of <a href=${url(["contests", contest])}>a contest</a>.
    ${frozen_at && ` Its boards are frozen, as they were at ${moment(frozen_at)}.`}
  </p>`;

/** @param {Wire.ContestInfo[]} contests */
export const contestTable = (contests) =>
  table(
    contests,
    [
      [
        "Contest",
        (one) => html`<a class="name" href=${url(["contests", one.name])}><bdi>${one.title}</bdi></a>`,
      ],
      ["Start", (one) => (one.starts_at ? moment(one.starts_at) : "when its host says"), "dim wide"],
      ["Status", (one) => badge(one.status), "end"],
    ],
    "No contests yet. A host can plan one.",
  );
