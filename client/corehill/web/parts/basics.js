// The small pieces that pages are made of.

import { controlFor, worded } from "../lib/fields.js";
import { html, withValue } from "../lib/html.js";
import { amended, authUrl, numberParam, url } from "../lib/router.js";
import { siteName } from "../lib/site.js";
import { leagueTitle, taskTitle } from "../lib/titles.js";
import { ago, moment, number, spoken } from "../lib/words.js";
import { useEffect, useLayoutEffect, useRef, useState } from "../vendor/preact.js";
import { Compiling } from "./compiling.js";

/** @typedef {import("../lib/html.js").Content} Content */

/** @param {string} title */
export function useTitle(title) {
  const name = siteName();
  useEffect(() => {
    document.title = title && title !== name ? `${title} · ${name}` : name;
  }, [title, name]);
}

/** @param {{title: string, above?: Content, below?: Content, actions?: Content, children: Content}} props */
export function Page({ title, above, below, actions, children }) {
  useTitle(title);
  return html`
    <header class="heading">
      <div>
        ${above && html`<p class="label">${above}</p>`}
        <h1><bdi>${title}</bdi></h1>
        ${below && html`<p class="lede">${below}</p>`}
      </div>
      ${actions && html`<div class="actions">${actions}</div>`}
    </header>
    ${children}`;
}

/** @param {{title: string, more?: Content, children: Content}} props */
export const Section = ({ title, more, children }) => html`
  <section class="section"><header><h2>${title}</h2>${more}</header>${children}</section>`;

/** @param {{children: Content}} props */
export const Empty = ({ children }) => html`<p class="state">${children}</p>`;

/** @param {{what: string}} props */
export const Loading = ({ what }) => html`<p class="state loading" role="status">Loading ${what}…</p>`;

/** Text, with whatever stands between backticks as code. @param {string} text */
export const marked = (text) =>
  text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));

/** @param {{invalid: Wire.Invalid}} props */
function FieldProblem({ invalid }) {
  const own = useRef(/** @type {HTMLElement | null} */ (null));
  const [text, setText] = useState("");
  useLayoutEffect(() => {
    const form = own.current?.closest("form");
    const control = controlFor(form, invalid.field);
    setText(worded(form, invalid));
    control?.setAttribute("aria-invalid", "true");
    return () => control?.removeAttribute("aria-invalid");
  }, [invalid]);
  return html`<p ref=${own} class="problem" role="alert">${marked(text)}</p>`;
}

/** Inside a form, it calls a refused field by its label, and marks it. @param {{error?: {message: string, code?: string, invalid?: Wire.Invalid | null} | null}} props */
export const Problem = ({ error }) =>
  error?.invalid
    ? html`<${FieldProblem} invalid=${error.invalid} />`
    : error &&
      html`<p class="problem" role="alert">${marked(error.message)} ${error.code === "login_required" && html`<a href=${authUrl("login")}>Log in</a>`}</p>`;

/** @param {{seeding: Wire.Seeding | null}} props */
export const Seeding = ({ seeding }) =>
  seeding &&
  html`<div class="waiting seeding" role="status">
    <p>This hill is being seeded: ${seeding.done} of its ${seeding.total} house warriors have played. Challenges wait for the rest.<${Compiling} /></p>
    <progress max=${seeding.total} value=${seeding.done} aria-label="House warriors that have played"></progress>
  </div>`;

/**
 * What `draw` makes of a query's data, or else why there is none.
 * @template T
 * @param {import("../lib/query.js").Query<T>} query
 * @param {string} what
 * @param {(data: T) => Content} draw
 */
export function loaded({ data, error }, what, draw) {
  if (error) return html`<${Problem} error=${error} />`;
  return data === undefined ? html`<${Loading} what=${what} />` : draw(data);
}

/**
 * As `loaded`, for the subject of a whole page.
 * @template T
 * @param {import("../lib/query.js").Query<T>} query
 * @param {string} what
 * @param {(data: T) => Content} draw
 */
export function loadedPage(query, what, draw) {
  if (!query.error) return loaded(query, what, draw);
  return html`<${Page} title="Cannot show ${what}">
    <${Problem} error=${query.error} />
    <p class="actions"><a href="/leagues">Leagues</a><a href="/matches">Matches</a><a href="/tournaments">Tournaments</a></p>
  <//>`;
}

/**
 * A heading, what a row shows under it, and classes: `number` aligns right, and `wide` hides on a phone.
 * @template T
 * @typedef {[label: string, cell: (row: T) => Content, classes?: string]} Column
 */

/**
 * @template T
 * @param {T[]} rows
 * @param {Array<Column<T> | false>} given
 * @param {Content} empty
 * @param {(row: T) => boolean} [isMine]
 */
export function table(rows, given, empty, isMine) {
  if (!rows.length) return html`<${Empty}>${empty}<//>`;
  const columns = given.filter((column) => column !== false);
  const line = (/** @type {T} */ row) => html`
    <tr class=${isMine?.(row) ? "mine" : ""}>
      ${columns.map(([, cell, classes]) => html`<td class=${classes}>${cell(row)}</td>`)}
    </tr>`;
  return html`<div class="scroller"><table>
    <thead><tr>${columns.map(([label, , classes]) => html`<th scope="col" class=${classes}>${label}</th>`)}</tr></thead>
    <tbody>${rows.map(line)}</tbody>
  </table></div>`;
}

/** @param {Record<string, Content>} pairs Those without a value are left out. */
export const facts = (pairs) => html`
  <dl class="facts">
    ${Object.entries(pairs).map(
      ([name, value]) => (value ?? false) !== false && html`<div><dt>${name}</dt><dd>${value}</dd></div>`,
    )}
  </dl>`;

/**
 * Links that set one parameter of this page.
 * @param {{name: string, labels: Record<string, string>, current: string}} props
 */
export const Tabs = ({ name, labels, current }) => html`
  <nav class="tabs" aria-label=${name}>
    ${Object.entries(labels).map(
      ([value, label]) => html`
        <a href=${amended({ [name]: value, before: null, offset: null })} aria-current=${value === current && "page"}>${label}</a>`,
    )}
  </nav>`;

/** @param {{label: string, value: string, options: Array<[string, string]>, onPick: (value: string) => void}} props */
export const Choice = ({ label, value, options, onPick }) => html`
  <label class="field">
    <span>${label}</span>
    <select aria-label=${label} value=${value} onChange=${withValue(onPick)}>
      ${options.map(([option, text]) => html`<option key=${option} value=${option}>${text}</option>`)}
    </select>
  </label>`;

export const PAGE = 50;

/** Links through a list that is newest first. @param {{rows: Array<{id: number}>}} props */
export const Older = ({ rows }) => html`
  <p class="actions">
    ${numberParam("before") !== undefined && html`<a class="button" href=${amended({ before: null })}>Newest</a>`}
    ${rows.length >= PAGE && html`<a class="button" href=${amended({ before: rows.at(-1)?.id })}>Older</a>`}
  </p>`;

/** Links through a board, of `total` lines if that is known. @param {{rows: unknown[], size?: number, total?: number}} props */
export function Lower({ rows, size = PAGE, total }) {
  const offset = numberParam("offset") ?? 0;
  const more = total === undefined ? rows.length >= size : offset + size < total;
  const link = (/** @type {number} */ to, /** @type {string} */ label) =>
    html`<a key=${label} class="button" href=${amended({ offset: Math.max(0, to) || null })} onClick=${() => scrollTo(0, 0)}>${label}</a>`;
  return html`<p class="actions pages">
    ${offset > size && link(0, "Top")}
    ${offset > 0 && link(offset - size, "Higher")}
    ${more && link(offset + size, "Lower")}
    ${total !== undefined && offset + 2 * size < total && link(Math.floor((total - 1) / size) * size, "Bottom")}
    ${total !== undefined && total > size && rows.length > 0 && html`<span class="dim">${number(offset + 1)} to ${number(offset + rows.length)} of ${number(total)}</span>`}
  </p>`;
}

/** @param {{at: number | null}} props */
export function When({ at }) {
  const [, redraw] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => redraw(Date.now()), 30_000);
    return () => clearInterval(timer);
  }, []);
  return at !== null && html`<time title=${moment(at)}>${ago(at)}</time>`;
}

/** @param {string} status */
export const badge = (status) => html`<span class="badge" data-status=${status}>${spoken(status)}</span>`;

/** @param {number | null} rank @param {string | null} [medal] */
export const place = (rank, medal) =>
  html`<span class="place" data-medal=${medal} title=${medal && `${medal} medal`}>${rank ?? "–"}</span>`;

/** @param {string} player */
export const playerLink = (player) =>
  player.startsWith("(") ? player : html`<a class="quiet" href=${url(["players", player])}>${player}</a>`;

/** @param {string} league */
export const leagueLink = (league) =>
  html`<a class="quiet" href=${url(["leagues", league])}><bdi>${leagueTitle(league)}</bdi></a>`;

/** @param {string} league @param {string} task */
export const taskLink = (league, task) =>
  html`<a class="quiet" href=${url(["leagues", league, "tasks", task])}><bdi>${taskTitle(league, task)}</bdi></a>`;

/** @param {{entry: number | null, name: string}} warrior */
export const entryLink = ({ entry, name }) =>
  entry === null
    ? html`<bdi class="name">${name}</bdi>`
    : html`<a class="name" href="/entries/${entry}"><bdi>${name}</bdi></a>`;

/** Won, tied and lost, as figures and as a bar. @param {{wins: number | null, ties: number | null, losses: number | null}} record */
export const tally = ({ wins, ties, losses }) => html`
  <span class="tally" title="${wins} won, ${ties} tied, ${losses} lost">
    <span class="bar" aria-hidden="true">
      ${[wins, ties, losses].map((share) => html`<i style=${{ flexGrow: share ?? 0 }}></i>`)}
    </span>
    ${wins}–${ties}–${losses}
  </span>`;
