// Uses each feature of the packaged extension, as a user would, in a trusted workspace.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, beforeEach, test } from "node:test";
import { Editor, eventually, packagedServer, shows } from "./editor.mjs";
import { testPanel } from "./panel.mjs";

const editor = new Editor();
const colourOf = (locator) => locator.first().evaluate((element) => getComputedStyle(element).color);

before(async () => {
  const tunnel = readFileSync(join(editor.workspace, "tunnel.als"), "utf8");
  editor.write("tunnel.als", tunnel.replaceAll(/^(check .*) expect 1/gm, "$1"));
  editor.write("typo.als", "sig Door {}\nrun { some Dorr }\n");
  editor.write("notes.md", "# Notes\n\nsig in prose\n\n```alloy\nsig Key {}\ncheck Few { lone Key }\n```\n");
  editor.write("single.als", "one sig Only {}\nrun {}\n");
  editor.write("empty.als", "");
  // The pigeonhole principle, with no symmetry to break: no SAT solver proves it soon.
  editor.write("slow.als", "open util/ordering[P]\nopen util/ordering[H]\nsig P { h: one H }\nsig H {}\nrun Crowd { all disj a, b: P | a.h != b.h } for 25 P, 24 H\n");
  await editor.start({ trusted: true });
});
beforeEach(() => editor.reset());
after(() => editor.stop());

test("verdicts stand once at the end of the line, and follow edits", async () => {
  await editor.openTunnel();
  await editor.showsVerdicts(/^✗ counterexample with 3 states\n✗ counterexample with 2 states$/);
  await editor.goTo(23, 100);
  await editor.insert("\n  no Tunnel.inside.s");
  await editor.goTo(43);
  await editor.showsVerdicts(/^✓ no counterexample.*\n✗ counterexample/);
  await shows(editor.status, /1 of 2 failed/);
  assert.doesNotMatch(await editor.lines().innerText(), /counterexample/, "an inlay hint repeats the verdict");
});

const lift = `sig Floor {}
var sig calls, served in Floor {}
pred serve[f: Floor] {
  f in calls
  served' = served + f
}
fact {
  no calls
  always (some f: Floor | serve[f]) or no served
}
check { always no served } for 3 but 4 steps`;

test("a model that is typed key by key comes out the same", async () => {
  const path = editor.write("lift.ele", "");
  await editor.open("lift.ele");
  await editor.type(lift);
  await editor.press("Control+s");
  await eventually(() => assert.equal(readFileSync(path, "utf8"), lift));
  await editor.showsVerdicts(/^✗ counterexample with 2 states$/);

  await editor.type("\nrun { some Flo");
  await editor.find(".suggest-widget .monaco-list-row", "Floor").waitFor();
  await editor.press("Tab");
  await shows(editor.lines(), /run \{ some Floor\}/);
});

test("a key runs the command at the cursor, and no other", async () => {
  editor.configure({ "temper.check": "request" });
  editor.write("two.als", "sig A {}\nrun { some A }\ncheck { no A }\n");
  await eventually(async () => {
    await editor.reset(); // until the setting has arrived
    await editor.open("two.als");
    await editor.lens("Run").nth(1).waitFor({ timeout: 5000 });
  });
  await editor.goTo(3, 3);
  await editor.press("Control+Enter");
  await editor.showsVerdicts(/^✗ counterexample[^\n]*$/);
  editor.configure({});
});

test("an error is a diagnostic, and a code action mends it", async () => {
  await editor.open("typo.als");
  await shows(editor.status, /the model has errors/);
  await editor.status.click();
  await shows(editor.find(".markers-panel"), /Dorr.*\[Ln 2, Col 12\]/s);
  await editor.goTo(2, 13);
  await editor.press("Control+.");
  await editor.find(".action-widget .monaco-list-row", "Door").waitFor();
  await editor.press("Enter");
  await shows(editor.lines(), /some Door/);
  await editor.showsVerdicts(/^✓ instance/);
});

test("hover shows a formula's embedding, highlighted", async () => {
  await editor.openTunnel();
  await editor.goTo(48, 18);
  await editor.command("Show or Focus Hover");
  const code = editor.find(".monaco-hover .monaco-tokenized-source");
  await shows(code, /infinite/);
  assert.notEqual(await colourOf(code.locator("span", { hasText: /^some$/ })), await colourOf(code.locator("span", { hasText: /^Tunnel$/ })));
  await editor.screenshot("vscode-hover", { x: 0, y: 170, width: 900, height: 420 });
});

testPanel(editor);

test("the translation follows the model, and survives its errors", async () => {
  await editor.openTunnel();
  await editor.command("Temper: Show Plain Alloy to the Side");
  await shows(editor.lines(1), /s, s_: State/);
  await editor.find(".tab", "tunnel.plain.als").click();
  await editor.lens("Show counterexample").first().waitFor();
  await editor.goTo(43);
  await editor.screenshot("vscode-translation", { x: 0, y: 0, width: 1440, height: 740 });
  await editor.goTo(6, 8);
  await editor.command("Open Link");
  await shows(editor.lines(1), /module trace/);
  await editor.command("View: Revert and Close Editor");
  await editor.goTo(7);
  await editor.find(".tab", "tunnel.als").click();
  await editor.goTo(7);
  await editor.insert("fact Added { G some Tunnel.turn }");
  await shows(editor.lines(1), /fact Added \{\s+.*all s: /s);
  await editor.insert(" sig {");
  await shows(editor.lines(1), /Not up to date: tunnel.als has errors.*fact Added/s);
});

test("the Test Explorer runs a model that is not open, and reports a failure with its trace", async () => {
  await editor.command("Testing: Focus on Test Explorer View");
  const row = (label) => editor.find(".test-explorer .monaco-list-row", label);
  for (const [model, result] of [["gossip.als", /Passed/], ["typo.als", /Errored/], ["tunnel.als", /Failed/]]) {
    await row(model).hover();
    await row(model).locator('[aria-label^="Run Test"]').first().click();
    await eventually(async () => assert.match(await row(model).getAttribute("aria-label"), result));
  }
  await shows(editor.find(".part.panel"), /check NoStarvation/);
  await editor.find(".part.panel .monaco-list-row", "counterexample with 3 states").first().click();
  await shows(editor.find(".view-lines"), /State0:/);
});

test("the status bar shows progress, and cancels", async () => {
  await editor.open("slow.als");
  await editor.command("Temper: Run All Commands in File");
  await shows(editor.status, /run Crowd \(0 of 1 done\)/);
  await editor.status.click();
  await shows(editor.status, /1 of 1 undecided/);
  await editor.lens("cancelled").waitFor();
});

test("Alloy in Markdown is highlighted and checked", async () => {
  await editor.open("notes.md");
  await editor.showsVerdicts(/^✗ counterexample/);
  const span = (text) => editor.lines().locator("span > span", { hasText: text });
  assert.notEqual(await colourOf(span(/^sig$/)), await colourOf(span(/prose/)));
});

test("the snippets of whole models are sound, and comments toggle", async () => {
  for (const prefix of ["model-trace", "model-var"]) {
    await editor.open("empty.als");
    await editor.command("Snippets: Insert Snippet");
    await editor.find(".quick-input-list .monaco-list-row", prefix).click();
    await editor.showsVerdicts(/^✗ counterexample/);
    await editor.goTo(1);
    await editor.press("Control+/");
    await shows(editor.lines(), /^\/\/ (open|sig)/m);
    await editor.reset();
  }
});

test("settings take effect at once", async () => {
  await editor.openTunnel();
  editor.configure({ "temper.inlayHints.verdicts": false, "temper.inlayHints.implicitState": true });
  await shows(editor.lines(), /inside@now/);
  await editor.showsVerdicts(/^$/);
  editor.configure({});
  await editor.showsVerdicts(/^✗/);
});

test("a missing server gets a message, and mending the setting starts it", async () => {
  await editor.openTunnel();
  editor.configure({ "temper.serverPath": join(editor.root, "absent") });
  await shows(editor.notifications, /absent was not found. Correct the setting temper.serverPath, or clear it/);
  await editor.showsVerdicts(/^$/);
  editor.configure({});
  await editor.showsVerdicts(/^✗ counterexample with 3 states/);
});

test("another server can be named, and is started again if it dies", async () => {
  const pidFile = join(editor.root, "pid");
  const pid = () => Number(readFileSync(pidFile, "utf8").match(/\d+/)[0]);
  const script = `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >'${pidFile}'\nexec '${packagedServer}' "$@"\n`;
  editor.configure({ "temper.serverPath": editor.write("../server", script, { mode: 0o755 }) });
  const first = await eventually(pid);
  await editor.openTunnel();
  process.kill(first, "SIGKILL");
  await eventually(() => assert.notEqual(pid(), first));
  await editor.goTo(50);
  await editor.insert("run Again {}");
  await editor.showsVerdicts(/^✓ instance.*\n✗ counterexample/);
});
