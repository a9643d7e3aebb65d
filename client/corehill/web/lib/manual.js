// Reading the trees that the server makes of Markdown.

/** @typedef {string | [tag: string, attributes: Record<string, string>, ...children: any[]]} Block */

/** @param {Block} block @returns {any[]} */
export const childrenOf = (block) => (typeof block === "string" ? [] : block.slice(2));

/** @param {Block} block @returns {string} */
export const textOf = (block) => (typeof block === "string" ? block : childrenOf(block).map(textOf).join(""));

/** Its fenced blocks, in order. @param {Block[]} blocks @returns {Array<Exclude<Block, string>>} */
export const fencesIn = (blocks) =>
  blocks.flatMap((block) =>
    typeof block === "string" ? [] : block[0] === "pre" ? [block] : fencesIn(block.slice(2)),
  );
