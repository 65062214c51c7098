// Starts a real VS Code (code-server, on loopback) with the packaged extension, and drives it in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const { env } = process;
const here = fileURLToPath(new URL("..", import.meta.url));
const installed = env.TEMPER_CODE_SERVER ?? join(env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "temper", "code-server-4.100.3");
const entry = join(installed, "node_modules/code-server/out/node/entry.js");
export const packagedServer = join(here, "build/bin/temper");
const patience = 60_000;

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.activityBar.location": "hidden",
  "workbench.tips.enabled": false,
  "workbench.layoutControl.enabled": false,
  "window.commandCenter": false,
  "breadcrumbs.enabled": false,
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.fontSize": 13,
  "editor.experimental.asyncTokenization": false, // it closes a bracket only on a line that it has tokenized
  "editor.wordWrap": "on",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "terminal.integrated.gpuAcceleration": "off",
};

/** Repeats a check until it stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + patience; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const textOf = async (locator) => (await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " ");

export const shows = (locator, pattern) => eventually(async () => assert.match(await textOf(locator), pattern));

function findChromium() {
  const found = env.TEMPER_CHROMIUM ?? env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  assert.ok(found && existsSync(join(installed, "complete")), "Chromium or code-server is missing: run test/setup.sh");
  return found;
}

export class Editor {
  root = mkdtempSync(join(tmpdir(), "temper-vscode-"));
  workspace = join(this.root, "models");

  constructor() {
    cpSync(join(here, "../../examples"), this.workspace, { recursive: true });
    this.write("../data/User/settings.json", JSON.stringify(quietSettings));
    this.configure({});
  }

  /** Writes a file of the workspace. */
  write(name, text, options) {
    const path = join(this.workspace, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, options);
    return path;
  }

  /** Replaces the user's settings for this machine, which is where a remote VS Code looks for paths. */
  configure(settings) {
    this.write("../data/Machine/settings.json", JSON.stringify(settings));
  }

  async start({ trusted }) {
    const executablePath = findChromium();
    const address = await this.#serve(trusted);
    this.browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1440, height: 880 } });
    this.page.setDefaultTimeout(patience);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.workspace)}`);
    await this.find(".explorer-item", "tunnel.als").waitFor();
  }

  async #serve(trusted) {
    const config = this.write("../config.yaml", "bind-addr: 127.0.0.1:0\nauth: none\n");
    const folders = ["--config", config, "--user-data-dir", join(this.root, "data"), "--extensions-dir", join(this.root, "extensions")];
    const options = { env: { PATH: env.PATH, HOME: this.root, TMPDIR: this.root, EXTENSIONS_GALLERY: "{}" } };
    const vsix = join(here, `temper-${process.platform}-${process.arch}.vsix`);
    execFileSync(process.execPath, [entry, ...folders, "--disable-telemetry", "--install-extension", vsix], options);
    const flags = ["--disable-telemetry", "--disable-update-check", "--disable-proxy", ...(trusted ? ["--disable-workspace-trust"] : [])];
    this.server = spawn(process.execPath, [entry, ...folders, ...flags], { ...options, detached: true });
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (text) => (log += text));
    return eventually(() => log.match(/http:\/\/127\.0\.0\.1:\d+\//)?.[0] ?? assert.fail(`code-server did not start:\n${log}`));
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  find(selector, hasText) {
    return this.page.locator(selector, { hasText }).filter({ visible: true });
  }

  press(keys) {
    return this.page.keyboard.press(keys);
  }

  lens(title) {
    return this.find(".codelens-decoration a", title);
  }

  get status() {
    return this.find('[id="temper.temper.status"]');
  }

  get notifications() {
    return this.find(".notification-list-item-message");
  }

  /** The trace viewer's page, inside the webview's two frames. */
  get viewer() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  lines(group = 0) {
    return this.find(".editor-group-container").nth(group).locator(".view-lines").first();
  }

  /** The texts that are drawn after the lines of the first editor, from the top. */
  verdicts() {
    return this.lines().evaluate((lines) =>
      [...lines.querySelectorAll("span")]
        .map((span) => ({ top: span.getBoundingClientRect().top, content: getComputedStyle(span, "::after").content }))
        .filter(({ content }) => content.length > 2 && content.startsWith('"'))
        .sort((a, b) => a.top - b.top)
        .map(({ content }) => content.slice(1, -1))
        .join("\n"),
    );
  }

  showsVerdicts(pattern) {
    return eventually(async () => assert.match(await this.verdicts(), pattern));
  }

  async #quickInput(text, row) {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.find(".quick-input-box input").fill(text, { timeout: 5000 });
      await this.find(".quick-input-list .monaco-list-row", row).first().click({ timeout: 5000 });
    });
  }

  command(title) {
    return this.#quickInput(`>${title}`, new RegExp(`^${title}`));
  }

  goTo(line, column = 1) {
    return this.#quickInput(`:${line}:${column}`, `line ${line}`);
  }

  async open(name) {
    await this.#quickInput(name, name);
    await this.find(".tab.active", name).waitFor();
  }

  async openTunnel() {
    await this.open("tunnel.als");
    await this.goTo(43);
    await shows(this.status, /2 of 2 failed/);
  }

  /** Closes every editor, discarding its changes, and every view. */
  async reset() {
    for (const tabs = this.find(".tab"); (await tabs.count()) > 0; ) {
      const before = await tabs.count();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => assert.ok((await tabs.count()) < before));
    }
    if (await this.find(".part.panel").count()) await this.command("View: Toggle Panel Visibility");
    if (await this.find(".part.sidebar").count()) await this.command("View: Toggle Primary Side Bar Visibility");
    if (await this.notifications.count()) await this.command("Notifications: Clear All Notifications");
  }

  /** Pastes, so that nothing is completed or closed automatically. A paste takes time, and the next key would cancel it. */
  async insert(text) {
    const lines = this.find(".editor-instance .monaco-editor.focused").locator(".view-lines");
    const squeezed = (spaced) => spaced.replaceAll(/\s/g, "");
    const copies = async () => squeezed(await lines.innerText()).split(squeezed(text)).length;
    const before = await copies();
    await this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
    await eventually(async () => assert.ok((await copies()) > before, "the paste did not arrive"));
  }

  /** Types as a person does: the editor indents and closes a block, and at a line's end its suggestions have time to appear. */
  async type(text) {
    for (const [i, line] of text.split("\n").entries()) {
      if (line === "}") {
        await this.press("Control+End");
        continue;
      }
      if (i > 0) await this.press("Enter");
      await sleep(300); // as a person does; see asyncTokenization
      await this.page.keyboard.type(line.trimStart(), { delay: 10 });
      if (/\w$/.test(line)) await this.find(".suggest-widget .monaco-list-row").first().waitFor({ timeout: 1000 }).catch(() => {});
    }
  }

  /** Saves a picture for the README, if TEMPER_SCREENSHOTS names a folder. */
  async screenshot(name, clip) {
    if (!env.TEMPER_SCREENSHOTS) return;
    await sleep(1500); // for animations to end
    await this.page.screenshot({ path: join(env.TEMPER_SCREENSHOTS, `${name}.png`), clip });
  }
}
