// The address bar. Ordinary links move within the app, and the back button moves back.

import { signal } from "../vendor/preact.js";
import { html } from "./html.js";

/** @typedef {Record<string, string | number | null | undefined>} Params */

export const here = signal(new URL(location.href));

/**
 * @param {Array<string | number>} parts
 * @param {Params} [params] Those without a value are left out.
 */
export function url(parts, params = {}) {
  const given = Object.entries(params).filter(([, value]) => (value ?? "") !== "");
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `/${parts.map(encodeURIComponent).join("/")}${search && `?${search}`}`;
}

export const pathParts = (address = here.value) =>
  address.pathname
    .split("/")
    .filter(Boolean)
    .map((part) => {
      try {
        return decodeURIComponent(part);
      } catch {
        return part;
      }
    });

/**
 * The page whose route fits the address, or null. A `:name` passes any text to the page, and a `#name` a number.
 * @param {Record<string, (props: any) => unknown>} routes
 */
export function routed(routes) {
  const given = pathParts();
  for (const [route, page] of Object.entries(routes)) {
    const parts = route.split("/").filter(Boolean);
    /** @type {Record<string, string | number>} */
    const props = {};
    const fits = (/** @type {string} */ part, /** @type {number} */ at) => {
      if (part[0] === ":") props[part.slice(1)] = given[at];
      else if (part[0] === "#" && /^\d{1,10}$/.test(given[at])) props[part.slice(1)] = Number(given[at]);
      else return part === given[at];
      return true;
    };
    if (parts.length === given.length && parts.every(fits)) return html`<${page} ...${props} />`;
  }
  return null;
}

/**
 * This page with some parameters changed.
 * @param {Params} changes
 */
export const amended = (changes) =>
  url(pathParts(), { ...Object.fromEntries(here.value.searchParams), ...changes });

/** @param {string} name */
export const param = (name) => here.value.searchParams.get(name) || undefined;

/** @param {string} name */
export const numberParam = (name) => (/^\d{1,15}$/.test(param(name) ?? "") ? Number(param(name)) : undefined);

/** @param {string} address */
export function go(address, { replace = false } = {}) {
  const moved = new URL(address, location.href);
  const otherPage = moved.pathname !== location.pathname;
  if (replace || moved.href === location.href) history.replaceState(null, "", moved);
  else history.pushState(null, "", moved);
  here.value = moved;
  if (otherPage) {
    scrollTo(0, 0);
    document.querySelector("main")?.focus({ preventScroll: true });
  }
}

export function followLinks() {
  addEventListener("popstate", () => {
    here.value = new URL(location.href);
  });
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const modified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || modified || link.origin !== location.origin || link.download || link.target) return;
    if (link.hash && link.pathname === location.pathname) return;
    if (/^\/(api|clips|feeds|results|static)(\/|$)/.test(link.pathname)) return;
    event.preventDefault();
    go(link.href);
  });
}

/** A list of the reader's matches stays theirs when a host renames them. @param {import("./account.js").Account} account */
export function followRename(account) {
  let before = { id: account.id.peek(), name: account.name.peek() };
  account.name.subscribe((name) => {
    const old = before.id === account.id.peek() ? before.name?.toLowerCase() : undefined;
    before = { id: account.id.peek(), name };
    if (!old || !name) return;
    if (param("player")?.toLowerCase() === old) go(amended({ player: name }), { replace: true });
  });
}

/**
 * The address of the form to log in or register, which then leads back here.
 * @param {"login" | "register"} form
 */
export function authUrl(form) {
  const atOne = ["login", "register"].includes(pathParts()[0]);
  return url([form], { next: atOne ? param("next") : here.value.pathname + here.value.search });
}
