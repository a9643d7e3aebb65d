// CodeMirror's view of a machine's language, all from its instruction table.

import { tokenizer } from "../parts/syntax.js";
import {
  autocompletion,
  HighlightStyle,
  hoverTooltip,
  StreamLanguage,
  syntaxHighlighting,
  tags,
} from "../vendor/codemirror.js";

const TAGS = {
  comment: tags.comment,
  instruction: tags.keyword,
  keyword: tags.atom,
  label: tags.labelName,
  number: tags.number,
  mark: tags.operator,
};

/** @param {Wire.Language} language @param {string} word */
export const instructionNamed = (language, word) =>
  [...language.instructions, ...language.operands].find(
    (one) => word && one.mnemonic.toLowerCase() === word.toLowerCase(),
  );

/** For a tooltip: whatever stands between backticks becomes code. @param {string} text */
export function codeIn(text) {
  const code = (/** @type {string} */ textContent) =>
    Object.assign(document.createElement("code"), { textContent });
  const span = document.createElement("span");
  span.append(...text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? code(part) : part)));
  return span;
}

/** What there is to say of the instruction or operand at a column. @param {Wire.Language} language @param {string} line @param {number} column */
function explained(language, line, column) {
  for (const { 0: text, 1: mark, 2: word, 3: ending, index } of withoutComment(language, line).matchAll(
    /([^\w\s,]?)[^\w\s,]*(\w*)([:(]?)/g,
  )) {
    if (!text || column < index || column > index + text.length) continue;
    const plain = /^\d/.test(word) ? language.operands.find((one) => !one.mnemonic) : undefined;
    const found =
      instructionNamed(language, mark) ??
      instructionNamed(language, ending) ??
      instructionNamed(language, word) ??
      plain;
    if (found) return { from: index, to: index + text.length, ...found };
  }
  return null;
}

/** @param {Wire.Language} language @param {string} line */
export const withoutComment = (language, line) =>
  language.comment_markers.reduce((code, marker) => code.split(marker)[0], line);

/** @param {Wire.Language} language */
export function languageSupport(language) {
  const next = tokenizer(language);
  const parser = StreamLanguage.define({
    token(stream) {
      const [kind, length] = next(stream.string.slice(stream.pos));
      stream.pos += length;
      return kind && `corehill_${kind}`;
    },
    tokenTable: Object.fromEntries(Object.entries(TAGS).map(([kind, tag]) => [`corehill_${kind}`, tag])),
    languageData: { commentTokens: { line: language.comment_markers.at(-1) } },
  });
  const colours = HighlightStyle.define(
    Object.entries(TAGS).map(([kind, tag]) => ({ tag, color: `var(--${kind})` })),
  );

  const options = [
    ...language.instructions.map((one) => ({ label: one.mnemonic, detail: one.syntax, info: one.summary })),
    ...language.keywords.map((label) => ({ label })),
  ];
  // Only on request: a list that opened by itself would take the Enter that ends a line.
  const completion = autocompletion({
    activateOnTyping: false,
    icons: false,
    override: [
      (context) => ({ from: context.matchBefore(/\w*/)?.from ?? context.pos, options, validFor: /^\w*$/ }),
    ],
  });

  const help = hoverTooltip(
    ({ state }, position) => {
      const line = state.doc.lineAt(position);
      const found = explained(language, line.text, position - line.from);
      if (!found) return null;
      const dom = Object.assign(document.createElement("div"), { className: "help" });
      dom.append(codeIn(`\`${found.syntax}\`\n${found.summary}`));
      return { pos: line.from + found.from, end: line.from + found.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );

  return [parser, syntaxHighlighting(colours), completion, help];
}
