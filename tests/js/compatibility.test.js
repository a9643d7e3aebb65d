import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const STYLES = `a {
  color: light-dark(#000, #fff);
  width: calc(sqrt(4) * 1px);
  field-sizing: content;
  background: color-mix(in srgb, red, blue);
  & b:has(i) { margin: 0 }
}`;
const SCRIPT = `crypto.randomUUID();
document.body.showPopover();
navigator.clipboard.writeText("");
crypto.getRandomValues(new Uint8Array(1));
/[a--b]/v.test("");`;

test("the check names what the oldest browsers or plain HTTP lack, and nothing else", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "corehill-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const [tsconfig, styles] = [join(folder, "tsconfig.json"), join(folder, "styles")];
  mkdirSync(styles);
  writeFileSync(join(styles, "new.css"), STYLES);
  writeFileSync(join(folder, "new.js"), SCRIPT);
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: { allowJs: true, noEmit: true, types: [] } }));

  const { status, stderr } = spawnSync(process.execPath, ["tools/compatibility.js", tsconfig, styles]);
  assert.equal(status, 1);
  assert.deepEqual(String(stderr).match(/new\.\w+:.*? is (?=missing|too new)/g), [
    "new.css:2: light-dark is ",
    "new.css:3: sqrt is ",
    "new.css:4: field-sizing is ",
    "new.css:6: NestingSelector is ",
    "new.js: its syntax is ",
    "new.js:1: Crypto.randomUUID is ",
    "new.js:2: HTMLElement.showPopover is ",
    "new.js:3: Navigator.clipboard is ",
  ]);
});
