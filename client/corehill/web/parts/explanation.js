// Why a battle went as it did: where the energy went, what each line cost, and who took what.

import { html } from "../lib/html.js";
import { machineNamed, vocabularyOf } from "../lib/machines.js";
import { Emblem, NOBODY, tinted } from "../lib/players.js";
import { compact, counted, number, titled } from "../lib/words.js";
import { useState } from "../vendor/preact.js";
import { Choice, marked, Problem } from "./basics.js";
import { Chart } from "./chart.js";
import { Compiling } from "./compiling.js";
import { Listing } from "./syntax.js";

const TAKEOVERS_LISTED = 6;
const percent = new Intl.NumberFormat("en", { style: "percent" });

/** @param {number[]} figures */
const sum = (figures) => figures.reduce((total, figure) => total + figure, 0);

/** @typedef {{line: number, heat: number, label: string, title: string}} Heat */

/** Each line's cost, as a strip beside the code shows it. @param {Wire.Spending} warrior @returns {Heat[]} */
export function heatOf({ lines }) {
  const costs = lines.map((one) => one.energy);
  const [total, most] = [sum(costs) || 1, Math.max(1, ...costs)];
  return lines.map(({ line, energy, runs, passed_on }) => ({
    line,
    heat: Math.sqrt(energy / most),
    label: !runs ? "" : energy / total < 0.005 ? (passed_on ? "↪" : "·") : percent.format(energy / total),
    title: `${energy === runs ? "" : `${number(energy)} energy, in `}${counted(runs, "step")}${passed_on ? `, and ${number(passed_on)} passed on` : ""}`,
  }));
}

/** @param {{explanation: Wire.Explanation, order: number[]}} props */
function Energy({ explanation: { kinds, warriors, rounds, effort, ground }, order }) {
  const totals = warriors.map((one) => sum(Object.values(one.energy)) || 1);
  const cell = (/** @type {number} */ seat, /** @type {string} */ kind) => {
    const amount = warriors[seat].energy[kind];
    return html`<td style=${{ ...tinted(seat), "--part": amount / totals[seat] }} title="${number(Math.round(amount / rounds.length))} a round">${percent.format(amount / totals[seat])}</td>`;
  };
  return html`<div class="scroller"><table class="spending">
    <thead><tr><th scope="col">${titled(effort)}</th>${order.map((seat) => html`<th scope="col"><${Emblem} owner=${seat} /> <bdi>${warriors[seat].label}</bdi></th>`)}</tr></thead>
    <tbody>
      ${Object.entries(kinds).map(([kind, meaning]) => html`<tr><th scope="row" title=${meaning}>${kind === "rival" ? "rival's code" : kind}</th>${order.map((seat) => cell(seat, kind))}</tr>`)}
      <tr><th scope="row">in all, a round</th>${order.map((seat) => html`<td>${number(Math.round(totals[seat] / rounds.length))}</td>`)}</tr>
    </tbody>
  </table></div>
  <details><summary>What counts as what</summary>
    <dl class="terms">${Object.entries(kinds).map(([kind, meaning]) => html`<dt>${kind}</dt><dd>${meaning}</dd>`)}</dl>
    ${ground.width > 0 && html`<p class="dim">An instruction that only computes, looks or jumps counts with the next one that acts.</p>`}
  </details>`;
}

/** @typedef {(round: number, tick: number, place?: number) => void} OnMoment */

/** @param {{explanation: Wire.Explanation, game: string, onMoment: OnMoment}} props */
function Ground({ explanation: { ground, warriors }, game, onMoment }) {
  const words = vocabularyOf(game);
  const [picked, pick] = useState(/** @type {number | null} */ (null));
  const named = (/** @type {number} */ place) =>
    `${words.place.one} ${place % ground.width},${Math.floor(place / ground.width)}`;
  const map = (
    /** @type {string} */ caption,
    /** @type {number[]} */ holders,
    /** @type {number[]} */ counts,
  ) => html`
    <figure>
      <div class="offsets ground" style=${{ "--columns": ground.width, "--rows": ground.height }}>
        ${holders.map((holder, place) => {
          const label = `${named(place)}: ${warriors[holder]?.label ?? "nobody"}, taken ${counted(ground.changes[place], "time")}`;
          const mark =
            ground.width <= 16 &&
            (counts[place] || (holder !== NOBODY && html`<${Emblem} owner=${holder} />`));
          return html`<button tabindex="-1" title=${label} aria-label=${label} aria-pressed=${place === picked} style=${tinted(holder)}
            onClick=${() => pick(place === picked ? null : place)}>${mark}</button>`;
        })}
      </div>
      <figcaption>${caption}</figcaption>
    </figure>`;
  const listed = ground.takeovers
    .filter((one) => picked === null || one.place === picked)
    .slice(0, TAKEOVERS_LISTED);
  return html`
    <div class="offset-maps">${map("Who was there first", ground.settlers, [])}${map("Who ended there, and times taken", ground.holders, ground.changes)}</div>
    <p class="dim">${listed.length ? `The first takeovers${picked === null ? "" : ` of ${named(picked)}`}. Pick one to see it happen.` : "No takeover is noted there."}</p>
    <ol class="takeovers">
      ${listed.map(
        ({ tick, place, by }) => html`<li><button onClick=${() => onMoment(ground.round, tick)}>
          <${Emblem} owner=${by} /> <bdi>${warriors[by].label}</bdi> takes ${named(place)} <span class="dim">${words.tick.one} ${number(tick)}</span>
        </button></li>`,
      )}
    </ol>`;
}

/** @param {{explanation: Wire.Explanation, onMoment: OnMoment}} props */
const Moments = ({ explanation: { moments }, onMoment }) => html`
  <p class="dim">${moments.length ? "Pick one to see the step before it." : "Nobody ran damaged code."}</p>
  <ol class="takeovers moments">
    ${moments.map(
      ({
        round,
        tick,
        place,
        seat,
        text,
      }) => html`<li><button onClick=${() => onMoment(round, tick - 1, place)}>
        <${Emblem} owner=${seat} /> <bdi>${marked(text)}</bdi>
      </button></li>`,
    )}
  </ol>`;

/**
 * @param {object} props
 * @param {import("../lib/query.js").Query<Wire.Explanation>} props.query
 * @param {string} props.game
 * @param {number} props.seat The reader's own.
 * @param {number} [props.round] The one to explain alone.
 * @param {(round?: number) => void} props.onRound
 * @param {OnMoment} props.onMoment
 */
export function Explained({ query: { data: explanation, error }, game, seat, round, onRound, onMoment }) {
  const words = vocabularyOf(game);
  if (error) return html`<${Problem} error=${error} />`;
  if (!explanation)
    return html`<p class="state loading" role="status">Playing it again, to count where everything went…<${Compiling} /></p>`;
  const { warriors, periods, rounds, round_count } = explanation;
  const order = [seat, ...[...warriors.keys()].filter((other) => other !== seat)];
  const { scores, width } = explanation.ground;
  const forGround = width > 0;
  const end = periods.at(-1)?.tick ?? 1;
  /** @param {string} title @param {(seat: number, through: Wire.Period[]) => number} figure */
  function chart(title, figure) {
    const lines = warriors.map((_, owner) => [
      [0, 0],
      ...periods.map((one, at) => [one.tick, figure(owner, periods.slice(0, at + 1))]),
    ]);
    const top = Math.ceil(Math.max(1, ...lines.flat().map(([, amount]) => amount)));
    return html`<${Chart} title=${title} lines=${lines} across=${[0, end]} up=${[0, top]} ends=${["0", `${compact(end)} ${words.tick.many}`]} />`;
  }
  const choices = [
    ["", round === undefined ? `${rounds.length} of the ${round_count}` : "A sample"],
    ...Array.from({ length: round_count }, (_, at) => [`${at}`, `Round ${at + 1}`]),
  ];
  return html`<div class="explanation">
    <ul class="findings">${explanation.findings.map((finding) => html`<li><bdi>${finding}</bdi></li>`)}</ul>
    <${Energy} explanation=${explanation} order=${order} />
    ${
      forGround &&
      html`<div class="charts">
        ${chart(`${words.place.many} held`, (owner, through) => through[through.length - 1].held[owner])}
        ${chart(`${words.place.many} taken`, (owner, through) => sum(through.map((one) => one.taken[owner])))}
      </div>`
    }
    <h3>Round ${explanation.ground.round + 1}${rounds.length > 1 && `, a typical ${scores[seat] < Math.max(...scores) ? "loss" : "one"}`} <span class="dim">${order.map((owner) => number(scores[owner])).join(" to ")}</span></h3>
    <${forGround ? Ground : Moments} key=${explanation.ground.round} explanation=${explanation} game=${game} onMoment=${onMoment} />
    ${order.map((owner) =>
      !warriors[owner].source
        ? html`<p class="dim">The source of <bdi>${warriors[owner].label}</bdi> is private.</p>`
        : html`<details>
        <summary>What each line of <bdi>${warriors[owner].label}</bdi> cost</summary>
        <${Listing} source=${warriors[owner].source} language=${machineNamed(game)?.language} heat=${heatOf(warriors[owner])} tint=${tinted(owner)} />
      </details>`,
    )}
    <${Choice} label="Rounds explained" value=${`${round ?? ""}`} options=${choices} onPick=${(/** @type {string} */ value) => onRound(value ? Number(value) : undefined)} />
  </div>`;
}
