// The tests of the viewer's panel. They run in the editor that extension.test.mjs starts.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually, shows } from "./editor.mjs";

const lamps = `sig Lamp {}
var sig Lit in Lamp {}
pred light[l: Lamp] { l not in Lit and Lit' = Lit + l }
pred rest { Lit' = Lit }
fact { no Lit and always (rest or some l: Lamp | light[l]) }
run Glow { eventually some Lit } for exactly 2 Lamp
`;

export function testPanel(editor) {
  const inPanel = (selector) => editor.viewer.locator(selector);
  const currentState = '#timeline .stop[aria-current="true"]';
  const reads = (selector, pattern) => eventually(async () => assert.match((await inPanel(selector).allTextContents()).join("\n"), pattern));

  async function evaluate(expression) {
    await inPanel("#expression").fill(expression);
    await inPanel("#evaluate").click();
  }

  async function pick(menu, item) {
    await inPanel(`${menu} summary`).click();
    await inPanel(item).click();
  }

  test("the panel opens where a trace fails, evaluates, and keeps its history through other instances", async () => {
    await editor.openTunnel();
    await editor.lens("Show counterexample").first().click();
    await reads(currentState, /State2/);
    await inPanel("#show-evaluator").click();
    await evaluate("Tunnel.inside");
    await shows(inPanel("#answers .value"), /^\{Train0, Train1\}$/);
    await inPanel("#notes .to-source").first().click();
    await editor.find(".selected-text").first().waitFor();
    await editor.screenshot("vscode-trace");
    await inPanel("#back").click();
    await evaluate("#Tunnel.inside");
    await shows(inPanel("#answers .value"), /\n1$/);
    await evaluate("Tunel");
    await shows(inPanel("#answers .message"), /Tunel/);

    await inPanel("#next-instance").click();
    await shows(inPanel("#counter"), /2 of 2/);
    await pick("#more", "#next-configuration");
    await shows(inPanel("#counter"), /3 of 3/);
    await inPanel("#previous-instance").click();
    await shows(inPanel("#counter"), /2 of 3/);
    await shows(inPanel("#answers .value"), /^\{Train0, Train1\}/);
  });

  test("the panel takes an event, saves a theme and a picture, and keeps an instance as a test", async () => {
    editor.write("lamps.als", lamps);
    await editor.open("lamps.als");
    await editor.lens("Show instance").click();
    await inPanel("#show-events").click();
    await inPanel("#events button").filter({ hasText: "rest" }).click();
    await reads("#timeline .step.taken", /^rest/);
    await reads(currentState, /state 1/);

    const saved = (name) => readFileSync(join(editor.workspace, name), "utf8");
    await inPanel("#show-theme").click();
    await inPanel('#theme-settings [name="color"]').selectOption("Green");
    await inPanel("#save-theme").click();
    await eventually(() => assert.match(saved("lamps.thm"), /<node color="Green">\s*<type name="Lamp"\/>/));
    await shows(inPanel("#show-theme"), /^Theme$/);
    editor.write("lamps.thm", saved("lamps.thm").replace('color="Green"', 'label="Bulb"'));
    await reads("#graph .name", /Bulb0/);

    await pick("#export", "[data-format=svg]");
    await editor.find(".quick-input-widget .monaco-button", "OK").click();
    await eventually(() => assert.match(saved("lamps.svg"), /<svg[^]*>Bulb0</));

    await pick("#more", "#make-test");
    await shows(editor.lines(), /expect 1/);
  });

  test("the panel counts, and says when there are no more instances", async () => {
    await editor.open("single.als");
    await editor.lens("Show instance").click();
    await inPanel("#next-instance").click();
    await shows(inPanel("#status"), /no (more|other)/i);
    await pick("#more", "#count");
    await shows(inPanel("#status"), /^1 instance/);
  });

  test("the panel runs no script but its own, and says when it is outdated", async () => {
    await editor.openTunnel();
    await editor.goTo(51);
    await editor.command("Temper: Show Instance or Counterexample");
    await shows(editor.viewer.locator("#title"), /check NoCollision/);
    assert.match(await editor.viewer.locator("meta[http-equiv]").getAttribute("content"), /^default-src 'none';(?!.*unsafe)/);
    const ran = await editor.viewer.locator("body").evaluate((body) => {
      body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
      return window.ran === true;
    });
    assert.equal(ran, false);

    await editor.goTo(23, 100);
    await editor.insert("\n  no Tunnel.inside.s");
    await shows(editor.viewer.locator("#outdated"), /earlier version of the model. Now: no counterexample/);
    await editor.find(".tab", "check NoCollision (outdated)").waitFor();
    await editor.press("Control+z");
    await editor.find(".tab", /^check NoCollision$/).waitFor();
  });
}
