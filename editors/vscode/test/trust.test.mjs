// A workspace names its own server and solver, which leave a mark when they run.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Editor, eventually, packagedServer, shows } from "./editor.mjs";

const editor = new Editor();
const ran = () => ["server", "solver"].filter((name) => existsSync(join(editor.root, `${name}.ran`)));
const program = (name, rest) => editor.write(`tools/${name}`, `#!/bin/sh\ntouch '${editor.root}/${name}.ran'\n${rest}\n`, { mode: 0o755 });
const serverPath = program("server", `exec '${packagedServer}' "$@"`);
const solver = program("solver", "exit 1");
const configureWorkspace = (settings) => editor.write(".vscode/settings.json", JSON.stringify(settings));

before(async () => {
  // Only a model that overflows shows when `noOverflow`, and so the rest of a settings file, has been read.
  editor.write("sum.als", "sig A { n: Int }\nrun { some a: A | a.n > 0 and plus[a.n, a.n] < 0 }\n");
  configureWorkspace({ "temper.serverPath": serverPath, "temper.solver": solver });
  await editor.start({ trusted: false });
});
after(() => editor.stop());

test("an untrusted workspace is checked, but not by its own programs", async () => {
  await editor.open("sum.als");
  await shows(editor.find(".statusbar"), /Restricted Mode/);
  await editor.showsVerdicts(/^⚠ instance found; relies on integer overflow/);
  assert.deepEqual(ran(), []);
});

test("nor when it spells the settings as one object", async () => {
  configureWorkspace({ temper: { serverPath, solver, noOverflow: true } });
  await editor.showsVerdicts(/^✗ no instance/);
  assert.deepEqual(ran(), []);
});

test("nor by a relative path in the user's settings", async () => {
  editor.configure({ "temper.serverPath": "tools/server" });
  await shows(editor.notifications, /tools\/server was not found/);
  assert.deepEqual(ran(), []);
});

test("once it is trusted, both run", async () => {
  configureWorkspace({ "temper.serverPath": "tools/server", "temper.solver": solver });
  await editor.command("Workspaces: Manage Workspace Trust");
  await editor.find(".workspace-trust-editor .monaco-button", /^Trust/).first().click();
  await eventually(() => assert.deepEqual(ran(), ["server", "solver"]));
});
