// The programs in a page of the manual.

/** @typedef {string | [tag: string, attributes: Record<string, string>, ...children: any[]]} Block */

/** Its fenced blocks, in order. @param {Block[]} blocks @returns {Array<Exclude<Block, string>>} */
export const fencesIn = (blocks) =>
  blocks.flatMap((block) =>
    typeof block === "string" ? [] : block[0] === "pre" ? [block] : fencesIn(block.slice(2)),
  );
