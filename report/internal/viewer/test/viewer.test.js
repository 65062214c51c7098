// Drives the pages that the real `temper check --html` writes, in headless Chromium.
// CHROMIUM names the browser, TEMPER a binary to use, and SCREENSHOTS a folder for pictures.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../../../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "temper-viewer-"));
const temper = process.env.TEMPER ?? join(scratch, "temper");
const models = {
  lasso: ["examples/tunnel.als", "--command", "NoStarvation"],
  several: ["examples/tunnel.als"],
  courier: ["report/internal/viewer/test/courier.als"],
  campus: ["report/internal/viewer/test/campus.als"],
  markup: ["report/internal/viewer/test/markup.als"],
};
let browser;

before(async () => {
  if (!process.env.TEMPER) execFileSync("go", ["build", "-o", temper, "./cmd/temper"], { cwd: root });
  for (const [name, args] of Object.entries(models)) {
    execFileSync(temper, ["check", ...args, "--html", join(scratch, `${name}.html`)], { cwd: root });
  }
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "install Chromium, or set CHROMIUM to its path");
  browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

/** Opens a page, and fails the test if it logs an error or asks for anything. */
async function open(t, name, { colorScheme = "light", editor = false, amend, viewport = { width: 1280, height: 800 } } = {}) {
  let path = join(scratch, `${name}.html`);
  if (amend) {
    const text = readFileSync(path, "utf8").replace(/(?<=type="application\/json">).*(?=<\/script>)/, (json) => {
      const pages = JSON.parse(json);
      amend(pages[0].view);
      return JSON.stringify(pages).replaceAll("<", "\\u003c");
    });
    writeFileSync((path = join(scratch, "amended.html")), text);
  }
  const page = await browser.newPage({ colorScheme, viewport, offline: true });
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  if (editor) {
    await page.addInitScript(() => {
      window.posted = [];
      window.acquireVsCodeApi = () => ({ postMessage: (message) => window.posted.push(message) });
    });
  }
  await page.goto(url);
  assert.deepEqual(faults, []);
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  return { page, faults };
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const places = (page) =>
  page.$$eval("#graph .node", (nodes) =>
    nodes.map((node) => [node.querySelector(".name").textContent, node.querySelector(".box").getBoundingClientRect().toJSON()]),
  );

async function photograph(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("the keyboard steps through a lasso and round its loop", async (t) => {
  const { page } = await open(t, "lasso");
  const [first, second] = await texts(page, "#timeline .stop");
  assert.equal(await page.locator("#timeline .loop").count(), 1);
  assert.equal(await page.locator("#graph .added, #graph .removed").count(), 0);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await texts(page, "#state"), [second]);
  assert.deepEqual(await texts(page, "#graph .edge.added text"), ["+inside"]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await texts(page, "#state"), [first]);
  assert.deepEqual(await texts(page, "#graph .edge.removed text"), ["−inside"]);
  assert.equal(await page.locator("#tables del").count(), 1);
  assert.equal(await page.locator("#timeline .loop.taken").count(), 1);
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await texts(page, "#state"), [second]);
  await page.locator("#timeline .stop").first().click();
  assert.deepEqual(await texts(page, "#state"), [first]);
});

test("atoms keep their places as they come and go", async (t) => {
  const { page } = await open(t, "courier");
  assert.equal(await page.locator("#timeline .stop").count(), 10);
  const start = await places(page);
  assert.equal(start.length, 6);
  const parcel = [];
  for (let state = 0; state < 10; state++) {
    assert.deepEqual(await places(page), start);
    const classes = await page.locator("#graph .node", { hasText: /^Parcel/ }).getAttribute("class");
    parcel.push(classes.split(" ")[2]);
    await page.keyboard.press("ArrowRight");
  }
  assert.deepEqual(parcel, ["absent", "added", "kept", "kept", "kept", "kept", "removed", "absent", "absent", "absent"]);
});

test("thirty atoms fit the window without overlapping", async (t) => {
  const { page } = await open(t, "campus");
  const boxes = (await places(page)).map(([, box]) => box);
  const canvas = await page.locator("#graph").boundingBox();
  assert.equal(boxes.length, 30);
  assert.ok(await page.locator("#time").isHidden());
  for (const [i, a] of boxes.entries()) {
    assert.ok(a.left >= canvas.x && a.right <= canvas.x + canvas.width && a.top >= canvas.y && a.bottom <= canvas.y + canvas.height);
    assert.ok(boxes.slice(0, i).every((b) => a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top));
  }
});

test("the legend turns a relation into labels, then hides it", async (t) => {
  const { page } = await open(t, "campus");
  const drawn = async () => [
    await page.locator("#graph .edge", { hasText: "member:" }).count(),
    await page.locator("#graph .node", { hasText: "member:" }).count(),
  ];
  for (const wanted of [[6, 0], [0, 6], [0, 0], [6, 0]]) {
    assert.deepEqual(await drawn(), wanted);
    await page.locator("#legend button", { hasText: "member" }).click();
  }
});

test("one file holds the instances of several commands", async (t) => {
  const { page } = await open(t, "several");
  assert.equal(await page.locator("#timeline .stop").count(), 3);
  await page.selectOption("#pages", "check NoStarvation");
  assert.equal(await page.locator("#timeline .stop").count(), 2);
});

test("a model's text stays text", async (t) => {
  const { page } = await open(t, "markup");
  assert.ok((await texts(page, "#tables td")).includes('"</script><img src=x><!-- {{script}} &amp;"'));
  assert.deepEqual(await texts(page, "#graph .name"), ["constructor"]);
  assert.equal(await page.locator("img").count(), 0);
});

test("the policy refuses a script that is not the page's own", async (t) => {
  const { page, faults } = await open(t, "lasso");
  await page.evaluate(() => document.body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" })));
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.match(faults.pop(), /Content Security Policy/);
});

const explain = (view) => {
  view.notes = ["`t in Tunnel.inside` is false in every state of the loop <0→1→0>"];
  view.states[0].event = "enter[Train0]";
  view.states[1].event = "leave[Train0]";
};

test("events and notes are shown", async (t) => {
  const { page } = await open(t, "lasso", { amend: explain });
  assert.match((await texts(page, "#notes li"))[0], /of the loop <0→1→0>$/);
  assert.match(await page.locator("#timeline .loop text").textContent(), /^loop: leave\[Train0]/);
  await page.keyboard.press("End");
  assert.match((await texts(page, "#tables p"))[0], /by enter\[Train0]$/);
  await photograph(page, "explained");
});

test("only an editor gets the exploring controls", async (t) => {
  const { page } = await open(t, "lasso");
  assert.ok((await page.locator("#explore").isHidden()) && (await page.locator("#evaluator").isHidden()));
});

test("in VS Code it posts requests, shows answers and follows the theme", async (t) => {
  const { page } = await open(t, "lasso", { editor: true, amend: explain, viewport: { width: 620, height: 860 } });
  await page.keyboard.press("ArrowRight");
  for (const name of ["Next instance", "Other configuration", "Other step from here"]) await page.getByRole("button", { name }).click();
  await page.locator("#expression").pressSequentially("Tunnel.inside - Train0\n");
  assert.deepEqual(await page.evaluate(() => window.posted), [
    ...["instance", "configuration", "step"].map((kind) => ({ type: "next", kind, state: 1 })),
    { type: "evaluate", expression: "Tunnel.inside - Train0", state: 1 },
  ]);
  await page.evaluate(() => {
    postMessage({ type: "value", text: "<b>{}</b>" }, "*");
    postMessage({ type: "message", text: "There is no other instance." }, "*");
  });
  assert.equal(await page.locator("#answers .message").textContent(), "There is no other instance.");
  assert.equal(await page.locator("#answers .value").textContent(), "<b>{}</b>");
  await page.evaluate(() => document.body.classList.add("vscode-dark"));
  assert.equal(await background(page), "rgb(31, 31, 31)");
  await photograph(page, "editor");
});

test("it follows the system's theme until the button is pressed", async (t) => {
  const backgrounds = { light: "rgb(255, 255, 255)", dark: "rgb(22, 24, 29)" };
  for (const [colorScheme, other] of [["light", "dark"], ["dark", "light"]]) {
    for (const [name, steps] of [["lasso", 1], ["courier", 5], ["campus", 0]]) {
      const { page } = await open(t, name, { colorScheme });
      for (let step = 0; step < steps; step++) await page.keyboard.press("ArrowRight");
      assert.equal(await background(page), backgrounds[colorScheme]);
      await photograph(page, `${name}-${colorScheme}`);
      await page.click("#theme");
      assert.equal(await background(page), backgrounds[other]);
    }
  }
});
