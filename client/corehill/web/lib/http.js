// The server's HTTP routes, for what a plain link cannot do: carry a login, or show a refusal.

import { Refusal } from "./server.js";
import { browser } from "./storage.js";

/** @param {string} address @param {Record<string, string>} [headers] */
export async function fetched(address, headers) {
  const unreachable = { code: "unavailable", message: "The server does not answer. Try again shortly." };
  const response = await fetch(address, { headers }).catch(() => null);
  if (!response?.ok) throw new Refusal((await response?.json().catch(() => null)) ?? unreachable);
  return response;
}

/** @param {string} address */
export const fetchAsPlayer = async (address) =>
  (await fetched(address, { Authorization: `Bearer ${browser.recall("token")}` })).text();
