// Colouring a source from its machine's instruction table, for the editor and for listings alike.

import { html } from "../lib/html.js";

/** @typedef {"comment" | "instruction" | "keyword" | "label" | "number" | "mark" | null} Kind */

const WORD = /^[\p{L}\p{N}_]+/u;
const DEFINITION = /^\s*([\p{L}\p{N}_]+)\s+(\w+)\s(.*)/u;
const NUMBER = /^(0x[\da-f]+|\d\w*)$/i;

/** @param {Wire.Language} language @param {string} word */
const isInstruction = (language, word) =>
  language.instructions.some((one) => one.mnemonic.toLowerCase() === word.toLowerCase());

/**
 * The name of the constant that a line without its comment defines. An instruction is no value.
 * @param {Wire.Language} language @param {string} code
 */
export function constantIn(language, code) {
  const [, name, keyword, value] = DEFINITION.exec(code) ?? [];
  if (!name || keyword.toLowerCase() !== language.constant_keyword) return null;
  return [name, ...value.split("{")[0].split(/\W+/)].some((word) => isInstruction(language, word))
    ? null
    : name;
}

/**
 * Gives a function that names the token at the start of what is left of a line, and its length.
 * @param {Wire.Language} language
 * @returns {(rest: string) => [Kind, number]}
 */
export function tokenizer(language) {
  const instructions = new Set(language.instructions.map((one) => one.mnemonic.toLowerCase()));
  const keywords = new Set(language.keywords.map((word) => word.toLowerCase()));
  return (rest) => {
    if (language.comment_markers.some((marker) => rest.startsWith(marker))) return ["comment", rest.length];
    const word = WORD.exec(rest)?.[0].toLowerCase();
    if (!word) return /^\s/.test(rest) ? [null, rest.length - rest.trimStart().length] : ["mark", 1];
    if (rest[word.length] === ":") return ["label", word.length + 1];
    if (instructions.has(word)) return ["instruction", word.length];
    if (keywords.has(word)) return ["keyword", word.length];
    if (DEFINITION.exec(rest)?.[2].toLowerCase() === language.constant_keyword) return ["label", word.length];
    return [NUMBER.test(word) ? "number" : null, word.length];
  };
}

/** @param {{source: string, language?: Wire.Language, heat?: import("./explanation.js").Heat[], tint?: object}} props */
export function Listing({ source, language, heat, tint }) {
  const next = tokenizer(
    language ?? {
      instructions: [],
      keywords: [],
      comment_markers: [],
      operands: [],
      basics: [],
      league_marker: "",
      constant_keyword: "",
    },
  );
  const coloured = (/** @type {string} */ line, /** @type {number} */ index) => {
    const tokens = [];
    for (let rest = line; rest; ) {
      const [kind, length] = next(rest);
      tokens.push(
        kind
          ? html`<span style=${{ color: `var(--${kind})` }}>${rest.slice(0, length)}</span>`
          : rest.slice(0, length),
      );
      rest = rest.slice(length);
    }
    const cost = heat?.find((one) => one.line === index + 1);
    const strip =
      heat &&
      html`<span class="heat" title=${cost?.title} style=${{ "--heat": cost?.heat ?? 0 }}>${cost?.label}</span>`;
    return html`<span class="row">${strip}${tokens}${"\n"}</span>`;
  };
  return html`<pre class="listing" tabindex="0" aria-label=${heat ? "Cost by line" : "Source"} style=${tint}>${source.trimEnd().split("\n").map(coloured)}</pre>`;
}
