// The tests of the viewer's panel. They run in the editor that extension.test.mjs starts.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, shows } from "./editor.mjs";

export function testPanel(editor) {
  async function evaluate(expression) {
    await editor.viewer.locator("#expression").fill(expression);
    await editor.viewer.locator("#evaluate").click();
  }

  test("the panel steps through a trace, evaluates, and finds another", async () => {
    await editor.openTunnel();
    await editor.lens("Show counterexample").first().click();
    const { viewer } = editor;
    await shows(viewer.locator("#title"), /check NoCollision/);
    await viewer.locator("#forward").click();
    await viewer.locator("#forward").click();
    await evaluate("Tunnel.inside");
    await shows(viewer.locator("#answers .value"), /^\{Train0, Train1\}$/);
    await viewer.locator("#title").click();
    await editor.screenshot("vscode-trace");
    await viewer.locator("#back").click();
    await evaluate("#Tunnel.inside");
    await shows(viewer.locator("#answers .value"), /\n1$/);
    await evaluate("Tunel");
    await shows(viewer.locator("#answers .message"), /Tunel/);

    const data = () => viewer.locator("#data").textContent();
    for (const kind of ["step", "configuration", "instance"]) {
      const previous = await data();
      await viewer.locator(`#next-${kind}`).click();
      await eventually(async () => assert.notEqual(await data(), previous, kind));
      await shows(viewer.locator("#title"), /check NoCollision/);
    }
  });

  test("the panel says when there are no more instances", async () => {
    await editor.open("single.als");
    await editor.lens("Show instance").click();
    await editor.viewer.locator("#next-instance").click();
    await shows(editor.viewer.locator("#answers .message"), /no (more|other)/i);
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
    await shows(editor.viewer.locator("#answers"), /earlier version of the model. Now: no counterexample/);
    await editor.find(".tab", "check NoCollision (outdated)").waitFor();
    await editor.press("Control+z");
    await editor.find(".tab", /^check NoCollision$/).waitFor();
  });
}
