// What to call warriors that are shown together. The arena's `support/labels.py` passes the same examples.

/** @typedef {{name: string, player: string, entry: number | null, author?: string}} Named */

/**
 * Each one's name, with its player if another has that name, and its number if that is not enough.
 * @param {Named[]} warriors
 */
export function labels(warriors) {
  /** An entry that is listed twice is one warrior. @param {string[]} texts */
  function shared(texts) {
    const bearers = new Map(texts.map((text) => [text.toLowerCase(), new Set()]));
    for (const [at, text] of texts.entries())
      bearers.get(text.toLowerCase())?.add(warriors[at].entry ?? -1 - at);
    return texts.map((text) => (bearers.get(text.toLowerCase())?.size ?? 0) > 1);
  }
  const sharesName = shared(warriors.map((one) => one.name));
  const owned = warriors.map(({ name, player, author }, at) =>
    sharesName[at] && player && !author ? `${player.replace(/^\(|\)$/g, "")}'s ${name}` : name,
  );
  const sharesLabel = shared(owned);
  return warriors.map(({ entry, player }, at) => {
    const mark = entry !== null ? `#${entry}` : player ? "(trial)" : `#${at + 1}`;
    return sharesLabel[at] ? `${owned[at]} ${mark}` : owned[at];
  });
}

/**
 * Gives a function that labels any of `warriors`, or another record of the same entry.
 * @param {Named[]} warriors
 * @returns {(warrior: Named) => string}
 */
export function labeller(warriors) {
  const found = new Map(labels(warriors).map((label, at) => [warriors[at].entry ?? warriors[at], label]));
  return (warrior) => found.get(warrior.entry ?? warrior) ?? warrior.name;
}

/** @typedef {{player: string, author?: string, imported?: boolean}} Credited */

/** The author under whom an imported warrior is shown. An `EntryInfo` has any source's, and says which it is. @param {Credited} one */
export const authorOf = ({ author = "", imported = true }) => (imported ? author : "");

/** Whose it is. An author is marked, so as to pass for no player. @param {Credited} one */
export const credit = (one) => (authorOf(one) ? `${one.author} (imported)` : one.player);
