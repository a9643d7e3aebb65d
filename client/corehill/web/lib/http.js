// The server's HTTP routes, for what a plain link cannot fetch because it carries no login.

import { Refusal } from "./server.js";
import { browser } from "./storage.js";

/** @param {string} address */
export async function fetchAsPlayer(address) {
  const response = await fetch(address, { headers: { Authorization: `Bearer ${browser.recall("token")}` } });
  if (!response.ok) throw new Refusal(await response.json());
  return response.text();
}
