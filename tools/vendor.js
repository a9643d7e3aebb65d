// Builds client/corehill/web/vendor from the versions that package-lock.json pins: `npm ci && npm run vendor`.
// With --check it only says whether what is committed is what it would build.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const VENDOR = "client/corehill/web/vendor";
const { oldestBrowsers } = JSON.parse(readFileSync("package.json", "utf8"));

// For each bundle, the names that it takes from each package.
const BUNDLES = {
  preact: {
    preact: "h, render, Fragment",
    "preact/hooks": "useEffect, useErrorBoundary, useLayoutEffect, useMemo, useRef, useState",
    "@preact/signals": "batch, signal",
    htm: "default as htm",
  },
  codecs: {
    "@msgpack/msgpack": "decode, encode",
    fflate: "unzlibSync",
  },
  codemirror: {
    "@codemirror/state": "EditorState, RangeSet, StateEffect, StateField",
    "@codemirror/view":
      "Decoration, EditorView, GutterMarker, drawSelection, gutter, highlightActiveLine, hoverTooltip, keymap, lineNumbers, placeholder",
    "@codemirror/commands": "defaultKeymap, history, historyKeymap, indentWithTab",
    "@codemirror/language": "HighlightStyle, StreamLanguage, indentUnit, syntaxHighlighting",
    "@codemirror/lint": "lintGutter, lintKeymap, setDiagnostics",
    "@codemirror/autocomplete": "autocompletion",
    "@lezer/highlight": "tags",
  },
};

// Each font's subsets besides Latin. Only pictures use those: see corehill_arena/support/fonts.py.
const FONTS = { "space-grotesk": ["latin-ext", "vietnamese"], "jetbrains-mono": ["cyrillic", "greek"] };

const files = new Map();
const packages = new Set();

for (const [name, exported] of Object.entries(BUNDLES)) {
  const contents = Object.entries(exported)
    .map(([from, names]) => `export { ${names} } from "${from}";\n`)
    .join("");
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    target: Object.entries(oldestBrowsers).map((browser) => browser.join("")),
    banner: { js: "// Built by tools/vendor.js. The licences are in LICENSES.txt." },
    legalComments: "none",
    metafile: true,
    write: false,
  });
  files.set(`${name}.js`, Buffer.from(outputFiles[0].contents));
  files.set(`${name}.d.ts`, Buffer.from(contents));
  for (const input of Object.keys(metafile.inputs)) {
    const found = input.match(/^node_modules\/(@[^/]+\/)?[^/]+/);
    if (found) packages.add(found[0]);
  }
}

for (const [font, subsets] of Object.entries(FONTS)) {
  const folder = `node_modules/@fontsource-variable/${font}`;
  const read = (subset) => readFileSync(`${folder}/files/${font}-${subset}-wght-normal.woff2`);
  files.set(`${font}.woff2`, read("latin"));
  for (const subset of subsets) files.set(`${font}-${subset}.woff2`, read(subset));
  packages.add(folder);
}

const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file.`);
  const text = readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim();
  return `==== ${name} ${version} (${license}) ====\n\n${text}\n`;
});
files.set("LICENSES.txt", Buffer.from(notices.join("\n")));

// The lock file names no host, so that it serves behind any registry. `npm install` writes some back in.
const lock = readFileSync("package-lock.json", "utf8");
const withoutHosts = (key, value) => (key === "resolved" || key === "funding" ? undefined : value);
const plainLock = `${JSON.stringify(JSON.parse(lock), withoutHosts, 2)}\n`;

if (process.argv.includes("--check")) {
  const present = readdirSync(VENDOR);
  const same = (name) => present.includes(name) && files.get(name)?.equals(readFileSync(join(VENDOR, name)));
  const stale = [...new Set([...present, ...files.keys()])].filter((name) => !same(name));
  if (lock.includes("://")) stale.push("package-lock.json");
  if (stale.length) {
    console.error(`Out of date: ${stale.join(", ")}. Run \`npm run vendor\`.`);
    process.exit(1);
  }
} else {
  rmSync(VENDOR, { recursive: true, force: true });
  mkdirSync(VENDOR);
  writeFileSync("package-lock.json", plainLock);
  for (const [name, bytes] of files) writeFileSync(join(VENDOR, name), bytes);
}
