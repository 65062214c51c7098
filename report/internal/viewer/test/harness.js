// Opens the pages that the real `temper check --html` writes, in headless Chromium.
// CHROMIUM names the browser, and TEMPER a binary to use.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const here = fileURLToPath(new URL(".", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "temper-viewer-"));
const temper = process.env.TEMPER ?? join(scratch, "temper");
const written = new Map();
let browser;

export async function start() {
  if (!process.env.TEMPER) execFileSync("go", ["build", "-o", temper, "./cmd/temper"], { cwd: join(here, "../../../..") });
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "install Chromium, or set CHROMIUM to its path");
  browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
}

export async function stop() {
  await browser?.close();
  rmSync(scratch, { recursive: true });
}

/** Runs `temper check` once for some arguments, and returns the path of the file that it wrote. */
export function write(args, format = "html") {
  const key = [...args, format].join(" ");
  if (!written.has(key)) {
    const path = join(scratch, `${written.size}.${format}`);
    const { stderr } = spawnSync(temper, ["check", ...args, `--${format}`, path], { cwd: here, encoding: "utf8" });
    assert.ok(existsSync(path), stderr);
    written.set(key, path);
  }
  return written.get(key);
}

/** Its faults are the errors that a page logs, and anything that it asks for. */
export async function load(args, { colorScheme = "light", editor = false, viewport = { width: 1280, height: 800 } } = {}) {
  const url = pathToFileURL(write(args)).href;
  const page = await browser.newPage({ colorScheme, viewport, offline: true });
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && !request.url().startsWith("blob:") && faults.push(request.url()));
  if (editor) {
    await page.addInitScript(() => {
      window.posted = [];
      window.acquireVsCodeApi = () => ({ postMessage: (message) => window.posted.push(message) });
    });
  }
  await page.goto(url);
  return { page, faults };
}
