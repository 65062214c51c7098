// Uses each feature of the packaged extension, as a user would, in a trusted workspace.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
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

async function runTests(model, result) {
  const row = editor.find(".test-explorer .monaco-list-row", model);
  await eventually(async () => {
    await row.hover(); // again, if the list has moved
    await row.locator('[aria-label^="Run Test"]').first().click({ timeout: 2000 });
  });
  await eventually(async () => assert.match(await row.getAttribute("aria-label"), result));
}

test("verdicts stand once at the end of the line, and follow edits", async () => {
  await editor.openTunnel();
  await editor.showsVerdicts(/^✗ counterexample with 3 states\n✗ counterexample with 2 states$/);
  await editor.goTo(23, 100);
  await editor.insert("\n  no Tunnel.inside.s");
  await editor.goTo(43);
  await editor.showsVerdicts(/^✓ no counterexample.*\n✗ counterexample/);
  await shows(editor.status, /1 of 2 failed/);
  assert.doesNotMatch(await editor.lines().innerText(), /counterexample/, "an inlay hint repeats the verdict");
  await shows(editor.find(".codelens-decoration"), /^\s*Certify\s+Show counterexample\s*$/);
  await editor.find(".testing-run-glyph.codicon-testing-failed-icon").waitFor();
  assert.equal(await editor.find(".test-error-content-widget").count(), 0, "a test's message repeats the verdict");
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
  await editor.lines().click();
  await editor.find(".monaco-editor.focused").waitFor();
  await editor.type(lift);
  await editor.press("Control+s");
  await eventually(() => assert.equal(readFileSync(path, "utf8"), lift));
  await editor.showsVerdicts(/^✗ counterexample with 2 states$/);

  await editor.type("\nrun { some Flo");
  await eventually(async () => {
    await editor.press("Control+Space");
    await editor.find(".suggest-widget .monaco-list-row.focused", "Floor").waitFor({ timeout: 5000 });
  });
  await editor.press("Tab");
  await shows(editor.lines(), /run \{ some Floor\b/);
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

test("a pass is certified by its lens", async () => {
  editor.write("sure.als", "sig A { r: lone A }\ncheck { all a: A | lone a.r }\n");
  await editor.open("sure.als");
  await editor.lens("Certify").click();
  await editor.showsVerdicts(/^✓ no counterexample.*certified/);
});

test("a vacuous pass is not green anywhere, and a sound one is without being run", async () => {
  editor.write("vacuous.als", "sig A {}\nfact { #A > 2 }\ncheck { no A } for 2\ncheck { some A } for 3\n");
  await editor.open("vacuous.als");
  await editor.showsVerdicts(/^⚠ no counterexample.*vacuous.*\n✓ no counterexample/);
  await shows(editor.status, /1 of 2 in doubt/);
  for (const state of ["error", "passed"]) await editor.find(`.testing-run-glyph.codicon-testing-${state}-icon`).waitFor();
  assert.equal(await editor.find(".part.panel, .zone-widget").count(), 0, "a background result opened a view");
  await editor.command("Testing: Focus on Test Explorer View");
  await runTests("vacuous.als", /Errored/);
  await shows(editor.find(".part.panel"), /no counterexample.*vacuous/s);
});

test("a temporal pass is proved unasked, unless that is turned off", async () => {
  editor.write("grow.als", "var sig On {}\nfact { always On in On' }\ncheck { always (some On implies always some On) }\n");
  await editor.open("grow.als");
  await editor.showsVerdicts(/^✓ no counterexample.*any number of steps/);
  editor.configure({ "temper.prove": false });
  await eventually(async () => {
    await editor.goTo(3, 100);
    await editor.insert("\ncheck { always On in On'' }");
    await sleep(1000);
    assert.match(await editor.verdicts(), /\n✓ no counterexample(?!.*any number).*$/);
  });
  editor.configure({});
});

test("an error is a diagnostic, and a code action mends it", async () => {
  await editor.open("typo.als");
  await shows(editor.status, /the model has errors/);
  await editor.status.click();
  await shows(editor.find(".markers-panel"), /Dorr.*\[Ln 2, Col 12\]/s);
  await eventually(async () => {
    await editor.goTo(2, 13);
    await editor.press("Control+.");
    await editor.find(".action-widget .monaco-list-row", "Door").waitFor({ timeout: 10_000 });
  });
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

test("on the paper's model, the NNF and the embedding need no scrolling", { skip: !process.env.TEMPER_CORPUS }, async () => {
  const text = readFileSync(join(process.env.TEMPER_CORPUS, "paper/pifp.als"), "utf8");
  editor.write("pifp.als", text);
  await editor.open("pifp.als");
  await shows(editor.status, /failed/);
  for (const [row, line] of text.split("\n").entries()) {
    if (!line.includes("G (")) continue;
    await editor.goTo(row + 1, line.indexOf("G (") + 1);
    await editor.command("Show or Focus Hover");
    const embedding = editor.find(".monaco-hover .monaco-tokenized-source", /\*next/).first();
    const [code, popup] = [await embedding.boundingBox(), await editor.find(".monaco-hover").boundingBox()];
    assert.ok(code.y + code.height <= popup.y + popup.height, `the embedding of line ${row + 1} is cut off`);
  }
});

testPanel(editor);

test("the translation follows the model, and survives its errors", async () => {
  await editor.openTunnel();
  await editor.lens("Show counterexample").first().waitFor(); // an editor that loses the focus stops asking for lenses
  await editor.command("Temper: Show Plain Alloy to the Side");
  await shows(editor.lines(1), /s, s_: State/);
  await editor.find(".tab", "tunnel.plain.als").click();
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
  for (const [model, result] of [["gossip.als", /Passed/], ["typo.als", /Errored/], ["tunnel.als", /Failed/]]) await runTests(model, result);
  await shows(editor.find(".part.panel"), /check NoStarvation/);
  await shows(editor.find(".part.panel .xterm-rows"), /State1, after enter/);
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
