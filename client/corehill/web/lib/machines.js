// What the server says of its machines: titles, languages and vocabularies. No page knows one by name.

import { Observable, useObserved } from "./observable.js";
import { server } from "./server.js";

/** @type {Wire.Vocabulary} */
const PLAIN = {
  size: { one: "word", many: "words" },
  tick: { one: "tick", many: "ticks" },
  place: { one: "cell", many: "cells" },
  effort: "energy",
  measures: {},
};

export const machines = new Observable(/** @type {Wire.GameInfo[]} */ ([]));

// A server that restarts may have gained a machine. Without an answer, pages show names in place of titles.
server.link.listen(async ({ up }) => {
  if (up) machines.set(await server.call("list_games", {}).catch(() => machines.value));
});

/** @param {string} game */
export const machineNamed = (game) => machines.value.find((one) => one.name === game);

/** @param {string} game */
export function useVocabulary(game) {
  useObserved(machines);
  return machineNamed(game)?.vocabulary ?? PLAIN;
}
