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
  language.instructions.find((one) => one.mnemonic.toLowerCase() === word.toLowerCase());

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
      const [word, line] = [state.wordAt(position), state.doc.lineAt(position)];
      const instruction = word && instructionNamed(language, state.sliceDoc(word.from, word.to));
      if (!word || !instruction || word.from - line.from >= withoutComment(language, line.text).length)
        return null;
      const dom = document.createElement("div");
      dom.className = "help";
      dom.textContent = `${instruction.syntax}\n${instruction.summary}`;
      return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );

  return [parser, syntaxHighlighting(colours), completion, help];
}
