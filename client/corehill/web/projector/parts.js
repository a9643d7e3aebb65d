// What the projector's scenes are made of.

import { useNow } from "../lib/clock.js";
import { html } from "../lib/html.js";
import { site } from "../lib/site.js";
import { useTitle } from "../parts/basics.js";
import { Compiling } from "../parts/compiling.js";
import { Scoreboard } from "../viewer/scores.js";
import { useStream } from "../viewer/stream.js";
import { useCanvas } from "../viewer/viewer.js";

/** @typedef {import("../lib/html.js").Content} Content */
/** @typedef {{rank: number, name: string, detail?: string, figure: string, medal?: string | null, lit?: boolean}} Line */

const SECONDS_A_PAGE = 8;
const SHOWN_ON_A_STEP = 4;
const SHORT_NAME = 12;

/** @param {{title: string, state?: Content, foot?: Content, layout: string, children: Content}} props */
export function Scene({ title, state, foot, layout, children }) {
  useTitle(title);
  const { name } = site.value;
  return html`
    <header>
      <div class="titles">
        ${name && name !== title && html`<p class="label"><bdi>${name}</bdi></p>`}
        <h1><bdi>${title}</bdi></h1>
      </div>
      <div class="now">${state}</div>
    </header>
    <div class="scene" data-layout=${layout}>${children}</div>
    ${foot && html`<div class="foot" role="status">${foot}</div>`}`;
}

/** @param {{picture: import("../viewer/stream.js").Picture, children?: Content}} props */
function Playing({ picture, children }) {
  const { draw } = useCanvas(picture);
  return html`
    <${Scoreboard} picture=${picture} />
    <div class="stage">${draw(null, () => {})}${children}</div>
    <progress max=${picture.frame.length} value=${picture.frame.tick} aria-label="This round"></progress>
    <p class="caption">Round ${picture.frame.round + 1} of ${picture.frame.rounds} · <bdi>${picture.caption}</bdi></p>`;
}

/** A channel, large. `children` lie over it. @param {{channel: string, children?: Content}} props */
export function Featured({ channel, children }) {
  const picture = useStream({ channel }).picture.value;
  return html`<section class="featured" aria-label="Featured match" data-tick=${picture?.frame.tick}>
    ${picture ? html`<${Playing} key=${picture.match.game} picture=${picture}>${children}<//>` : html`<div class="stage">${children || html`<p class="blank">The first battle will show here.<${Compiling} /></p>`}</div>`}
  </section>`;
}

/** A ranking that turns its own pages. @param {{title: Content, lines: Line[], rows: number, columns?: number, empty?: string}} props */
export function Board({ title, lines, rows, columns = 1, empty = "" }) {
  const size = rows * columns;
  const pages = Math.max(1, Math.ceil(lines.length / size));
  const page = Math.floor(useNow() / SECONDS_A_PAGE) % pages;
  const used = Math.max(1, Math.ceil(Math.min(size, lines.length) / rows));
  return html`<section class="board" aria-label="Standings">
    <h2>${title}${pages > 1 && html`<small>${page + 1} of ${pages}</small>`}</h2>
    ${!lines.length && html`<p class="dim">${empty}</p>`}
    <ol style=${{ "--rows": rows, "--columns": used }}>
      ${lines.slice(page * size, (page + 1) * size).map(
        ({ rank, name, detail, figure, medal, lit }) => html`<li class=${lit ? "lit" : ""}>
          <span class="place" data-medal=${medal}>${rank}</span>
          <span class="seat"><bdi>${name}</bdi> <small><bdi>${detail}</bdi></small></span><b>${figure}</b>
        </li>`,
      )}
    </ol>
  </section>`;
}

/** Those who share a step. More of them, or longer names, are written smaller. @param {Line[]} lines */
function winners(lines) {
  const shown = lines.slice(0, SHOWN_ON_A_STEP);
  const size = shown.some((line) => line.name.length > SHORT_NAME)
    ? "small"
    : lines.length > 1
      ? "medium"
      : "large";
  const [{ detail, figure }] = lines;
  const caption = lines.length > 1 ? detail === undefined && figure : (detail ?? figure);
  return html`<p data-size=${size}>
    ${shown.map(({ name }) => html`<strong>${name}</strong>`)}
    ${lines.length > shown.length && html`<span>and ${lines.length - shown.length} more</span>`}
    ${caption && html`<bdi>${caption}</bdi>`}
  </p>`;
}

/** @param {{lines: Line[]}} props */
export const Podium = ({ lines }) => html`
  <section class="podium" aria-label="Podium">
    ${["gold", "silver", "bronze"].map((medal, at) => {
      const own = lines.filter((line) => line.medal === medal);
      return html`<div data-medal=${medal}>${own.length > 0 && winners(own)}<span class="step">${at + 1}</span></div>`;
    })}
  </section>`;
