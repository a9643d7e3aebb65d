// CodeMirror's view of a machine's language, all from its instruction table.

import { constantIn, tokenizer } from "../parts/syntax.js";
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
    if (!text || column < index || column >= index + text.length) continue;
    const plain = /^\d/.test(word) ? language.operands.find((one) => !one.mnemonic) : undefined;
    // In `last-1` the mark is an operator, and in `{ISC` the word is an instruction of its own.
    const isOperator = /[-+*/%&|^<>]/.test(mark) && /[\w)}]/.test(line[index - 1] ?? "");
    const isOnWord = column >= index + text.length - ending.length - word.length;
    const found =
      (isOnWord && mark === "{" ? instructionNamed(language, word) : undefined) ??
      (isOperator ? instructionNamed(language, "+") : undefined) ??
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

/** Whether a breakpoint makes sense on it. @param {Wire.Language} language @param {string} line */
export function canRun(language, line) {
  const code = withoutComment(language, line).trim();
  return /[^:\]]$/.test(code) && !constantIn(language, code);
}

/**
 * The labels and constants that a source defines.
 * @param {Wire.Language} language @param {import("@codemirror/state").Text} doc
 */
function namesIn(language, doc) {
  return [...doc.iterLines()].flatMap((text, index) => {
    const code = withoutComment(language, text).trim();
    const constant = constantIn(language, code);
    const name = constant ?? /^([\p{L}_][\p{L}\p{N}_]*)\s*:/u.exec(code)?.[1];
    return name ? [{ name, line: index + 1, definition: constant ? code.replace(/\s+/g, " ") : "" }] : [];
  });
}

/**
 * The definition of the constant at a position.
 * @param {Wire.Language} language @param {import("@codemirror/state").EditorState} state @param {number} position
 */
function constantAt(language, state, position) {
  const [word, line] = [state.wordAt(position), state.doc.lineAt(position)];
  if (!word || position === word.to || word.to > line.from + withoutComment(language, line.text).length)
    return null;
  const sought = state.sliceDoc(word.from, word.to).toLowerCase();
  const found = namesIn(language, state.doc).find(
    (one) => one.definition && one.name.toLowerCase() === sought,
  );
  if (!found) return null;
  const summary = `A constant, defined on line ${found.line}.`;
  return { from: word.from - line.from, to: word.to - line.from, syntax: found.definition, summary };
}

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
      (context) => {
        const names = namesIn(language, context.state.doc).map((one) => ({
          label: one.name,
          detail: one.definition.slice(one.name.length + 1) || `line ${one.line}`,
        }));
        const from = context.matchBefore(/\w*/)?.from ?? context.pos;
        return { from, options: [...options, ...names], validFor: /^\w*$/ };
      },
    ],
  });

  const help = hoverTooltip(
    ({ state }, position, side) => {
      const line = state.doc.lineAt(position);
      const pointed = Math.max(line.from, side < 0 ? position - 1 : position);
      const found =
        constantAt(language, state, pointed) ?? explained(language, line.text, pointed - line.from);
      if (!found) return null;
      const dom = Object.assign(document.createElement("div"), { className: "help" });
      dom.append(codeIn(`\`${found.syntax}\`\n${found.summary}`));
      return { pos: line.from + found.from, end: line.from + found.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );

  return [parser, syntaxHighlighting(colours), completion, help];
}
