// Drives the viewer in a browser. TEMPER_ANALYZER_JAR also has the Analyzer load the themes that it saves.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { here, load, scratch, start, stop, write } from "./harness.js";

const tunnel = join(here, "../../../../examples/tunnel.als");
const lasso = [tunnel, "--command", "NoStarvation"];
const collision = [tunnel, "--command", "NoCollision"];
const styled = ["shelves.als", "--theme", "styled.thm"];
const panel = { width: 720, height: 790 };

before(start);
after(stop);

async function open(t, args, options) {
  const { page, faults } = await load(args, options);
  assert.deepEqual(faults, []);
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  return Object.assign(page, { faults });
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const current = async (page) => (await texts(page, '#timeline .stop[aria-current="true"]'))[0];
const arrows = async (page) => (await texts(page, "#graph .edge title")).sort();
const node = (page, key) => page.locator(`#graph .node[data-key="${key}"]`);
const places = (page) =>
  page.$$eval("#graph .node", (nodes) => Object.fromEntries(nodes.map((each) => [each.dataset.key, each.querySelector(".box").getBoundingClientRect().toJSON()])));

/** What a theme decides of each atom and arrow, wherever it stands. */
const looks = (page, svg) =>
  page.evaluate((text) => {
    const root = text ? new DOMParser().parseFromString(text, "image/svg+xml") : document.getElementById("graph");
    const of = (each) => {
      const outline = each.querySelector(".box, path");
      const words = [...each.querySelectorAll("text, title")].map((line) => line.textContent);
      return [...words, outline.getAttribute("fill"), outline.getAttribute("stroke"), each.matches(".node") ? outline.getAttribute("d") : ""].join("|");
    };
    return [...root.querySelectorAll(".node, .edge")].map(of).sort();
  }, svg);

async function project(page, sig) {
  await page.click("#projection summary");
  await page.click(`#projectable input[value="${sig}"]`);
  await page.keyboard.press("Escape");
}

async function restyle(page, target, settings) {
  if (await page.isHidden("#theme")) await page.click("#show-theme");
  await page.selectOption("#theme-target", target);
  for (const [name, value] of Object.entries(settings)) {
    const field = page.locator(`#theme-settings [name="${name}"]`);
    if (name === "label") await field.fill(value).then(() => field.press("Enter"));
    else await field.selectOption(value);
  }
}

async function saved(page, selector, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  await download.saveAs(join(scratch, name));
  return join(scratch, name);
}

test("the keyboard steps through a lasso and round its loop", async (t) => {
  const page = await open(t, lasso);
  const [first, second] = await texts(page, "#timeline .stop");
  await page.click("#show-tables");
  await page.keyboard.press("Home");
  assert.equal(await page.locator("#graph .added, #graph .removed").count(), 0);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await texts(page, "#state"), [second]);
  assert.ok((await texts(page, "#graph .label.added")).includes("+inside"));
  await page.keyboard.press("ArrowRight");
  assert.equal(await current(page), first);
  assert.ok((await texts(page, "#graph .label.removed")).includes("−inside"));
  assert.match((await texts(page, "#tables p"))[0], /round the loop, by leave\[/);
  assert.equal(await page.locator("#timeline .loop.taken").count(), 1);
  await page.keyboard.press("ArrowLeft");
  assert.equal(await current(page), second);
  await page.locator("#timeline .stop").first().click();
  assert.equal(await current(page), first);
});

test("a trace opens where it fails, and a reason leads to its state and its source", async (t) => {
  const page = await open(t, collision);
  assert.equal(await current(page), "State2");
  await page.keyboard.press("Home");
  await page.locator("#notes .to-source").first().click();
  assert.equal(await current(page), "State2");
  assert.match((await texts(page, "#notes pre mark"))[0], /in Tunnel\.inside$/);
});

test("atoms keep their places as they come and go, also where they were dragged", async (t) => {
  const page = await open(t, ["courier.als"]);
  const { x, y } = (await places(page)).Van;
  await page.mouse.move(x + 9, y + 9);
  await page.mouse.down();
  await page.mouse.move(x + 89, y + 39, { steps: 2 });
  await page.mouse.up();
  const dragged = await places(page);
  assert.deepEqual([Math.round(dragged.Van.x - x), Math.round(dragged.Van.y - y)], [80, 30]);
  const parcel = [];
  for (let state = 0; state < 10; state++) {
    assert.deepEqual(await places(page), dragged);
    parcel.push((await node(page, "Parcel0").getAttribute("class")).split(" ")[1]);
    await page.keyboard.press("ArrowRight");
  }
  assert.deepEqual(parcel, ["absent", "added", "kept", "kept", "kept", "kept", "removed", "absent", "absent", "absent"]);
});

test("two states stand side by side", async (t) => {
  const page = await open(t, collision);
  await page.click("#compare");
  await page.selectOption("#pinned", "State0");
  const inside = async (pane) => (await texts(page, `${pane} .edge title`)).filter((tip) => tip.startsWith("inside")).length;
  assert.deepEqual([await inside("#pinned-graph"), await inside("#graph")], [0, 2]);
  assert.equal(await page.locator("#graph .label.added", { hasText: "inside" }).count(), 2);
});

test("in a panel the graph has most of the room, no label is under 11 pixels, and no boxes overlap", async (t) => {
  for (const args of [collision, ["campus.als"], ["crowd.als"], ["boards.als"]]) {
    const page = await open(t, args, { editor: true, viewport: panel });
    assert.ok((await page.locator("#graph").boundingBox()).height > 0.65 * panel.height);
    const sizes = await page.$$eval("svg text", (labels) => labels.map((label) => parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a));
    assert.ok(Math.min(...sizes) >= 11, `${args}: ${Math.min(...sizes)}`);
    const boxes = Object.values(await places(page));
    assert.ok(boxes.every((a, i) => boxes.slice(0, i).every((b) => a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top)));
    assert.equal(await page.isVisible("#beyond"), args[0] === "crowd.als");
  }
});

test("a relation over numbers or constants is a board", async (t) => {
  const page = await open(t, ["boards.als"]);
  assert.deepEqual(await texts(page, "#graph .name"), ["cell", "Board.rooks", "Queen by row and col"]);
  const squares = (name) => page.locator("#graph .node", { hasText: name }).locator(".square").evaluateAll((all) => all.map((each) => each.nextElementSibling?.textContent || "."));
  assert.equal((await squares("rooks")).join(""), "..●●...●.");
  assert.equal((await squares("Queen")).map((text) => text[0]).join(""), ".Q.....QQ.....Q.");
  await restyle(page, "series rooks", { mode: "labels" });
  assert.match(await node(page, "Board").textContent(), /rooks: 0→2, 1→0, 2→1/);
});

test("the legend turns a relation into text, then hides it", async (t) => {
  const page = await open(t, ["campus.als"]);
  const drawn = () => Promise.all([".edge", ".node"].map((kind) => page.locator(`#graph ${kind}`, { hasText: "member:" }).count()));
  for (const wanted of [[6, 0], [0, 6], [0, 0], [6, 0]]) {
    assert.deepEqual(await drawn(), wanted);
    await page.locator("#legend button", { hasText: "member" }).click();
  }
});

test("any signatures can be projected over, in the page or with --project", async (t) => {
  const page = await open(t, ["shelves.als"]);
  assert.ok(await page.isHidden("#time"));
  await project(page, "Shelf");
  assert.deepEqual(await texts(page, "#timeline .stop"), ["Top", "Low"]);
  assert.ok((await arrows(page)).includes("on: Lid0→Jar"));
  assert.match(await node(page, "Jar").textContent(), /holds/);
  const given = await open(t, ["shelves.als", "--project", "Shelf"]);
  assert.deepEqual(await looks(given), await looks(page));
  await page.keyboard.press("ArrowRight");
  assert.ok((await arrows(page)).includes("on: Lid0→Tin"));
  assert.equal(await page.locator("#graph .added, #graph .removed").count(), 0, "nothing orders the shelves");
  await project(page, "Item");
  await page.selectOption("#slices select", "Tin");
  assert.deepEqual(await node(page, "Lid0").locator("text").allTextContents(), ["Lid0", "on", "l"]);
  await page.selectOption("#slices select", "Jar");
  assert.deepEqual(await node(page, "Lid0").locator("text").allTextContents(), ["Lid0", "fits", "l"]);
});

test("Temper's own projection can be undone", async (t) => {
  const page = await open(t, collision);
  await project(page, "State");
  assert.ok(await page.isHidden("#time"));
  assert.equal(await node(page, "State2").count(), 1);
});

test("a theme gives labels, colours and shapes, hides, and is inherited; its text stays text", async (t) => {
  const page = await open(t, styled);
  const atoms = await page.$$eval("#graph .node", (nodes) =>
    nodes.map((each) => [[...each.querySelectorAll("text")].map((line) => line.textContent), each.firstChild.getAttribute("fill"), each.firstChild.getAttribute("d").includes("A")]),
  );
  assert.deepEqual(atoms.sort(), [
    [['<b>"can" \\N &amp;'], "#aecdfa", false],
    [["Jar", "in stock"], "#f9b0a8", true],
    [["Lid0", "for: Jar", "l"], "#aecdfa", true],
  ]);
  assert.equal(await page.locator("#graph .edge .head").count(), 2, "two opposite arrows are one");
  await restyle(page, "series beside", { merge: "no" });
  assert.deepEqual(await arrows(page), ["beside: Jar→Tin", "beside: Tin→Jar"]);
});

test("an arrow can point upwards", async (t) => {
  const page = await open(t, styled);
  await restyle(page, "series fits", { mode: "arrows" });
  const lidIsAbove = async () => places(page).then(({ Lid0, Jar }) => Lid0.y < Jar.y);
  assert.equal(await lidIsAbove(), true);
  await restyle(page, "series fits", { layout: "yes" });
  assert.equal(await lidIsAbove(), false);
});

test("the page, its export and --svg draw a theme alike", async (t) => {
  const page = await open(t, styled);
  await page.click("#export summary");
  const exported = readFileSync(await saved(page, "[data-format=svg]", "exported.svg"), "utf8");
  for (const svg of [exported, readFileSync(write(styled, "svg"), "utf8")]) assert.deepEqual(await looks(page, svg), await looks(page));
  await page.click("#export summary");
  assert.equal(readFileSync(await saved(page, "[data-format=dot]", "exported.dot"), "utf8"), readFileSync(write(styled, "dot"), "utf8"));
  await page.click("#export summary");
  assert.equal(readFileSync(await saved(page, "[data-format=png]", "exported.png")).toString("latin1", 1, 4), "PNG");
});

test("a saved theme keeps what is not understood, looks the same when loaded, and suits the Analyzer", async (t) => {
  const page = await open(t, styled);
  await page.click("#show-theme");
  assert.equal(readFileSync(await saved(page, "#save-theme", "same.thm"), "utf8"), readFileSync(join(here, "styled.thm"), "utf8"));
  await project(page, "Shelf");
  await restyle(page, "type Lid", { color: "Green", label: "cap & <co>" });
  await restyle(page, "series on", { color: "Red", layout: "yes" });
  await restyle(page, "series holds", { shape: "Dbl Octagon" });
  await restyle(page, "series l", { label: "it" });
  const edited = await saved(page, "#save-theme", "edited.thm");
  for (const kept of ["<!-- Kept:", 'nodetheme="Martha" future="yes"', '<legend corner="top"/>', '<type name="Gone"/>', 'glow="soft" color="Green"']) {
    assert.ok(readFileSync(edited, "utf8").includes(kept), kept);
  }
  assert.deepEqual(await looks(await open(t, ["shelves.als", "--theme", edited])), await looks(page));

  const plain = await open(t, ["courier.als"]);
  await restyle(plain, "type Van", { shape: "Egg" });
  const guessed = await saved(plain, "#save-theme", "guessed.thm");
  assert.deepEqual(await looks(await open(t, ["courier.als", "--theme", guessed])), await looks(plain));

  const jar = process.env.TEMPER_ANALYZER_JAR;
  await t.test("the Analyzer", { skip: !jar && "TEMPER_ANALYZER_JAR is not set" }, () => {
    const args = ["-Djava.awt.headless=true", "-cp", jar, "ReadTheme.java", "shelves.als", edited, "courier.als", guessed];
    const read = execFileSync("java", args, { cwd: here, encoding: "utf8", stdio: "pipe" }).split("\n");
    for (const line of [
      "projection [Shelf]",
      "type Lid: label=cap & <co> visible=true color=Green shape=Ellipse",
      "type Jar: label=Jar visible=true color=Blue shape=Ellipse",
      "set holds Item: label=holds visible=true color=Blue shape=Dbl Octagon",
      "set $Stock_l Lid: label=it visible=true color=Green shape=Ellipse",
      "relation on [Lid, Item]: label=on visible=true attribute=false color=Red layout=true",
      "type Van: label=Van visible=true color=Yellow shape=Egg",
      "relation status [Parcel, Status]: label=status visible=false attribute=true color=Magic layout=false",
    ]) {
      assert.ok(read.includes(line), `${line}\nis not in\n${read.join("\n")}`);
    }
  });
});

test("a bad theme gets a message and the default view", async (t) => {
  const [broken, odd] = ["broken.thm", "odd.thm"].map((name) => join(scratch, name));
  writeFileSync(broken, "<alloy>\n<view>\n<node></view></alloy>");
  writeFileSync(odd, '<alloy><view fontsize="x"><node color="constructor" shape="__proto__"><type name="Jar"/></node></view></alloy>');
  const page = await open(t, ["shelves.als", "--theme", broken]);
  assert.deepEqual(await texts(page, "#theme-problem"), ["broken.thm:3: <node> is closed by </view>; the default theme is used instead"]);
  assert.deepEqual(await looks(page), await looks(await open(t, ["shelves.als"])));
  assert.match((await texts(await open(t, ["shelves.als", "--theme", odd]), "#theme-problem"))[0], /has no color="constructor", shape="__proto__"/);
});

test("one file holds the instances of several commands", async (t) => {
  const page = await open(t, [tunnel]);
  assert.equal(await page.locator("#timeline .stop").count(), 3);
  await page.selectOption("#pages", "check NoStarvation");
  assert.equal(await page.locator("#timeline .stop").count(), 2);
  assert.ok((await page.isHidden("#explore")) && (await page.isHidden("#show-evaluator")), "only an editor can explore");
});

test("a model's text stays text, and the policy refuses a script that is not the page's own", async (t) => {
  const page = await open(t, ["markup.als"]);
  await page.click("#show-tables");
  assert.ok((await texts(page, "#tables td")).includes('"</script><img src=x><!-- {{script}} &amp;"'));
  assert.deepEqual(await texts(page, "#graph .name"), ["constructor"]);
  assert.equal(await page.locator("img").count(), 0);
  await page.evaluate(() => document.body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" })));
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.match(page.faults.pop(), /Content Security Policy/);
});

test("in an editor it offers what applies, and another instance keeps the view and the history", async (t) => {
  const page = await open(t, collision, { editor: true, viewport: panel });
  const send = (message) => page.evaluate((data) => dispatchEvent(new MessageEvent("message", { data })), message);
  const lastPosted = () => page.evaluate(() => window.posted.at(-1));
  const [data] = JSON.parse(await page.textContent("#data"));
  const instance = { type: "instance", model: "tunnel", page: data, number: 1, count: 1, offers: ["instance", "step", "event"] };
  assert.deepEqual(await lastPosted(), { type: "ready" });
  await send(instance);
  await page.click("#more summary");
  assert.deepEqual(await texts(page, "#more button:visible"), ["Another step from here", "Count the instances", "Keep this instance as a test"]);
  await page.click("#next-step");
  assert.deepEqual(await lastPosted(), { type: "next", kind: "step", state: 2 });

  await restyle(page, "type Train", { color: "Green" });
  await page.click("#show-evaluator");
  await page.keyboard.type("#Train\n");
  assert.deepEqual(await lastPosted(), { type: "evaluate", expression: "#Train", state: 2 });
  await send({ type: "value", text: "<b>2</b>" });
  await send({ ...instance, number: 2, count: 2, state: 1 });
  assert.deepEqual([await page.textContent("#counter"), await current(page), await page.textContent("#answers .value")], ["2 of 2", "State1", "<b>2</b>"]);
  assert.equal(await node(page, "Train0").locator(".box").getAttribute("fill"), "#aee5a3");
  await page.click("#previous-instance");
  assert.deepEqual(await lastPosted(), { type: "select", number: 1 });

  await page.click("#show-events");
  assert.deepEqual(await lastPosted(), { type: "events", state: 1 });
  await send({ type: "events", state: 1, events: ["leave[Train0]"], complete: true });
  await page.click("#events button");
  assert.deepEqual(await lastPosted(), { type: "next", kind: "event", state: 1, event: "leave[Train0]" });
});

test("it follows the system's light or dark until the button is pressed", async (t) => {
  const inks = { light: "#1c2128", dark: "#e3e6eb" };
  for (const [colorScheme, other] of [["light", "dark"], ["dark", "light"]]) {
    const page = await open(t, lasso, { colorScheme });
    const ink = () => page.locator("#graph .name").first().getAttribute("fill");
    assert.equal(await ink(), inks[colorScheme]);
    await page.click("#scheme");
    assert.equal(await ink(), inks[other]);
  }
});
