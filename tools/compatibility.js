// Checks the client's CSS and JavaScript against the oldest browsers in package.json, by MDN's data.
// Usage: node tools/compatibility.js [TSCONFIG FOLDER_OF_STYLES]

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { parse, walk } from "css-tree";
import { transformSync } from "esbuild";
import { SyntaxKind } from "typescript/ast";
import { API } from "typescript/sync";

const require = createRequire(import.meta.url);
const data = require("@mdn/browser-compat-data");
const oldest = Object.entries(require("../package.json").oldestBrowsers);

// What is too new or needs HTTPS, and the one file that may use it, because that file does well without.
const OPTIONAL = {
  "Clipboard.writeText": "lib/clipboard.js",
  "Navigator.clipboard": "lib/clipboard.js",
  "Navigator.wakeLock": "projector/awake.js",
  "WakeLock.request": "projector/awake.js",
  "WakeLockSentinel.release": "projector/awake.js",
  "overflow-anchor": "styles/editor.css",
  "scrollbar-color": "styles/base.css",
  "text-wrap": "styles/leagues.css",
};

const faults = [];
const isAfter = (version, other) => version.localeCompare(other, "en", { numeric: true }) > 0;

/** Where a feature is missing, or has another name. One that MDN does not list passes. */
function lacking(feature) {
  const has = (one, version) =>
    one.version_added &&
    !(one.prefix || one.alternative_name || one.flags) &&
    !isAfter(one.version_added.replace("≤", ""), version) &&
    (!one.version_removed || isAfter(one.version_removed, version));
  const support = feature?.__compat?.support;
  return oldest
    .filter(([browser, version]) => support && ![support[browser]].flat().some((one) => has(one, version)))
    .map(([browser, version]) => `in ${data.browsers[browser].name} ${version}`);
}

function report(path, line, name, places) {
  if (places.length && !(Object.hasOwn(OPTIONAL, name) && path.endsWith(OPTIONAL[name])))
    faults.push(`${relative(".", path)}:${line}: ${name} is missing ${places.join(" and ")}`);
}

function checkStyles(path) {
  const { properties, selectors, types, "at-rules": atRules } = data.css;
  walk(parse(readFileSync(path, "utf8"), { positions: true, parseCustomProperty: true }), function (node) {
    const name = node.name ?? node.property ?? node.unit ?? node.type;
    const property = properties[this.declaration?.property];
    // A missing property is reported once, without its values.
    const ofProperty = lacking(property).length ? undefined : property?.[name];
    const feature = {
      Atrule: atRules[name],
      Declaration: properties[name],
      Dimension: types.length[name],
      Function: ofProperty ?? types[name] ?? Object.values(types).find((type) => type[name])?.[name],
      Identifier: ofProperty,
      NestingSelector: selectors.nesting,
      PseudoClassSelector: selectors[name],
      PseudoElementSelector: selectors[name],
    }[node.type];
    // A prefixed name is meant for one engine.
    if (feature && !name.startsWith("-")) report(path, node.loc.start.line, name, lacking(feature));
  });
}

function namesIn(node, found = []) {
  if (node.kind === SyntaxKind.Identifier) found.push(node);
  node.forEachChild((child) => void namesIn(child, found));
  return found;
}

/** Only the DOM is checked here. `lib` in tsconfig.json limits the language's own library. */
function checkScript(path, { program, checker }) {
  const text = readFileSync(path, "utf8");
  // esbuild rewrites every \p{…}, because browsers know different versions of Unicode.
  const supported = { "regexp-unicode-property-escapes": true };
  const lowered = transformSync(text, { target: oldest.map((browser) => browser.join("")), supported });
  if (lowered.code !== transformSync(text).code) faults.push(`${relative(".", path)}: its syntax is too new`);

  const names = namesIn(program.getSourceFile(path));
  checker.getSymbolAtLocation(names).forEach((symbol, at) => {
    if (!symbol?.declarations.some((one) => one.path.endsWith("lib.dom.d.ts"))) return;
    // TypeScript links each name to its page on MDN, and says if it needs a secure context.
    const documentation = symbol.getDocumentationComment(checker);
    const parts = documentation.match(/\/docs\/Web\/API\/([\w/]+)/)?.[1].split("/");
    if (!parts) return;
    const places = lacking(
      parts.reduce((within, part) => within?.[part], data.api) ?? data.api[parts.at(-1)],
    );
    if (documentation.includes("only in secure contexts")) places.push("over plain HTTP");
    report(path, text.slice(0, names[at].end).split("\n").length, parts.join("."), places);
  });
}

const [tsconfig = "tsconfig.json", styles = "client/corehill/web/styles"] = process.argv.slice(2);
for (const name of readdirSync(styles)) checkStyles(join(styles, name));
const api = new API();
const [project] = api.createSnapshot({ openProjects: [resolve(tsconfig)] }).getProjects();
for (const path of project.program.getRootFileNames()) if (path.endsWith(".js")) checkScript(path, project);
api.close();

if (faults.length) {
  console.error(faults.join("\n"));
  console.error("Use something older, or add a fallback and list it in tools/compatibility.js.");
  process.exit(1);
}
