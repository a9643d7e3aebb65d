// What the server says of its machines: titles, languages and vocabularies. No page knows one by name.

import { signal } from "../vendor/preact.js";
import { server } from "./server.js";

/** @type {Wire.Vocabulary} */
const PLAIN = {
  size: { one: "word", many: "words" },
  tick: { one: "tick", many: "ticks" },
  place: { one: "cell", many: "cells" },
  effort: "energy",
  measures: {},
  activity_bits: {},
  alphabet: "",
  bit_fields: [],
  lead: "score",
  lives: "",
  quotes_percentages: false,
};

export const machines = signal(/** @type {Wire.GameInfo[]} */ ([]));

// A server that restarts may have gained a machine. Without an answer, pages show names in place of titles.
server.link.subscribe(async ({ up }) => {
  if (up) machines.value = await server.call("list_games", {}).catch(() => machines.value);
});

/** @param {string} game */
export const machineNamed = (game) => machines.value.find((one) => one.name === game);

/** @param {string} game */
export const vocabularyOf = (game) => machineNamed(game)?.vocabulary ?? PLAIN;
