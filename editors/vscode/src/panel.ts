// The viewer in a side panel. The server writes the page, with its content security policy. It is loaded
// once, and further instances are posted to it, so that it keeps its view and the evaluator's history.

import { posix } from "node:path";
import {
  type CancellationToken,
  CancellationTokenSource,
  type FileSystemWatcher,
  ProgressLocation,
  Range,
  RelativePattern,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import type { TextEdit } from "vscode-languageclient/node";
import type { FromPage, Opening, Passage, Search, ToPage } from "./exploring";
import { messageOf } from "./messages";
import { type DocumentStatus, type Instance, isPending, type Subject } from "./protocol";
import type { Server } from "./server";

interface Shown {
  subject: { uri: string; id: string };
  instance: Instance;
  /** Why the instance is no longer the command's, if it is not. */
  outdated?: string;
}

export class TracePanel {
  private panel?: WebviewPanel;
  private shown?: Shown;
  private search?: CancellationTokenSource;
  private listing?: CancellationTokenSource;
  private themes?: FileSystemWatcher;

  constructor(private readonly server: Server) {
    server.onStatus((status) => void this.follow(status));
  }

  async show(subject: Subject): Promise<void> {
    const instance = await this.server.execute("temper.instance", subject);
    this.search?.cancel();
    if (this.shown?.subject.uri !== subject.uri) this.watchThemes(Uri.parse(subject.uri));
    this.panel ??= this.create(instance.html);
    this.display({ subject: { uri: subject.uri, id: instance.id }, instance });
    this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(html: string): WebviewPanel {
    const panel = window.createWebviewPanel(
      "temper.trace",
      "Temper",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    panel.webview.onDidReceiveMessage((request: FromPage) => this.answer(request));
    panel.webview.html = html;
    panel.onDidDispose(() => {
      this.search?.cancel();
      this.listing?.cancel();
      this.themes?.dispose();
      this.panel = this.shown = undefined;
    });
    return panel;
  }

  private watchThemes(model: Uri): void {
    this.themes?.dispose();
    if (model.scheme !== "file") return;
    const themes = (this.themes = workspace.createFileSystemWatcher(new RelativePattern(Uri.joinPath(model, ".."), "*.thm")));
    for (const on of [themes.onDidChange, themes.onDidCreate, themes.onDidDelete]) on(() => void this.refresh({ state: "same" }));
  }

  private display(shown: Shown, opening: Opening = {}): void {
    if (!this.panel) return;
    this.listing?.cancel();
    this.shown = shown;
    const { title, page, number, count, offers } = shown.instance;
    this.panel.title = title;
    this.post({ type: "instance", model: shown.subject.uri, page, number, count, offers, ...opening });
    if (shown.outdated) this.post({ type: "outdated", text: shown.outdated });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async answer(request: FromPage): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    try {
      switch (request.type) {
        case "ready":
          return this.display(shown);
        case "savePicture":
          return await this.savePicture(shown, request.name, request.bytes);
        case "saveTheme":
          return await this.saveTheme(shown, request.text, request.base);
      }
      if (shown.outdated) throw new Error(shown.outdated);
      switch (request.type) {
        case "reveal":
          return await revealPassage(Uri.parse(shown.subject.uri), request.source);
        case "evaluate":
          return this.post({ type: "value", ...(await this.server.execute("temper.evaluate", { ...shown.subject, expression: request.expression, state: request.state })) });
        case "events":
          return await this.listEvents(shown, request.state);
        default:
          return await this.runSearch(shown, request);
      }
    } catch (error) {
      const text = messageOf(error);
      if (request.type === "events") this.post({ type: "events", state: request.state, events: [], complete: false, problem: text });
      else this.post({ type: request.type === "evaluate" ? "fault" : "message", text });
    }
  }

  private async listEvents({ subject }: Shown, state: number): Promise<void> {
    this.listing?.cancel();
    const { token } = (this.listing = new CancellationTokenSource());
    try {
      const found = await this.server.execute("temper.events", { ...subject, state }, token);
      if (!token.isCancellationRequested) this.post({ type: "events", state, ...found });
    } catch (error) {
      if (!token.isCancellationRequested) throw error;
    }
  }

  /** One search runs at a time, and a slow one can be cancelled. */
  private async runSearch(shown: Shown, request: Search): Promise<void> {
    if (this.search) return;
    const search = (this.search = new CancellationTokenSource());
    const work = this.carryOut(shown, request, search.token);
    const slow = setTimeout(() => offerCancel(work, search), 1000);
    try {
      await work;
    } catch (error) {
      throw search.token.isCancellationRequested ? new Error("The search was cancelled.") : error;
    } finally {
      clearTimeout(slow);
      this.search = undefined;
    }
  }

  private async carryOut({ subject }: Shown, request: Search, token: CancellationToken): Promise<void> {
    const open = (instance: Instance, state?: number): void => {
      if (!token.isCancellationRequested) this.display({ subject, instance }, { state });
    };
    switch (request.type) {
      case "select":
        return open(await this.server.execute("temper.select", { ...subject, number: request.number }, token));
      case "next": {
        const { kind, state, event } = request;
        const variation = { ...subject, kind, state, event };
        const instance = await this.server.execute("temper.next", variation, token);
        return open(instance, kind === "step" || kind === "event" ? state + 1 : kind === "initial" ? 0 : undefined);
      }
      case "count":
        return this.post({ type: "message", ...(await this.server.execute("temper.count", subject, token)) });
      case "test": {
        const { edit } = await this.server.execute("temper.test", subject, token);
        const edits = edit.documentChanges?.flatMap((change) => ("edits" in change ? change.edits : [])) ?? Object.values(edit.changes ?? {}).flat();
        await insertAndReveal(Uri.parse(subject.uri), edits);
        return this.post({ type: "message", text: "The instance is now a test at the end of the model." });
      }
    }
  }

  private async saveTheme({ subject }: Shown, text: string, base: string): Promise<void> {
    const { path } = await this.server.execute("temper.saveTheme", { uri: subject.uri, text, base });
    await this.refresh({ state: "same", themeSaved: true });
    this.post({ type: "message", text: `Saved ${posix.basename(Uri.file(path).path)}.` });
  }

  private async savePicture({ subject }: Shown, name: string, bytes: Uint8Array): Promise<void> {
    const model = Uri.parse(subject.uri);
    const target = await window.showSaveDialog({ defaultUri: model.scheme === "file" ? Uri.joinPath(model, "..", posix.basename(name)) : undefined });
    if (!target) return;
    await workspace.fs.writeFile(target, bytes);
    this.post({ type: "message", text: `Saved ${posix.basename(target.path)}.` });
  }

  /** Keeps the panel on its command's latest answer as the model is edited. */
  private async follow(status: DocumentStatus): Promise<void> {
    const { shown } = this;
    if (shown?.subject.uri !== status.uri) return;
    const command = status.commands.find(({ id }) => id === shown.subject.id);
    if (!command) return this.markOutdated(shown, "Its command is gone, or its model was closed.");
    if (!command.hasInstance) return this.markOutdated(shown, isPending(command) ? "The new one is being solved." : `Now: ${command.headline}.`);
    await this.refresh({ state: "same" });
  }

  private async refresh(opening: Opening): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    // If this fails the model has changed again, and another status is on its way.
    const instance = await this.server.execute("temper.instance", shown.subject).catch(() => undefined);
    if (!instance || (!opening.themeSaved && (this.shown !== shown || this.search))) return;
    if (opening.themeSaved || shown.outdated || instance.html !== shown.instance.html || instance.count !== shown.instance.count) {
      const sameInstance = instance.text.split("\nnote: ")[0] === shown.instance.text.split("\nnote: ")[0];
      this.display({ subject: shown.subject, instance }, sameInstance ? opening : { ...opening, state: undefined });
    }
  }

  private markOutdated(shown: Shown, reason: string): void {
    shown.outdated = `This instance is of an earlier version of the model. ${reason}`;
    this.post({ type: "outdated", text: shown.outdated });
    if (this.panel) this.panel.title = `${shown.instance.title} (outdated)`;
  }
}

/** Opens a document where it is already, or else beside the panel. */
async function revealRange(uri: Uri, selection: Range): Promise<void> {
  const viewColumn = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())?.viewColumn ?? ViewColumn.One;
  await window.showTextDocument(uri, { viewColumn, selection, preserveFocus: true });
}

async function revealPassage(model: Uri, { file, line, before, text }: Passage): Promise<void> {
  const lines = (before + text).split(/\r\n?|\n/);
  const range = new Range(line, before.length, line + lines.length - 1, lines[lines.length - 1]?.length ?? 0);
  await revealRange(file === "" ? model : Uri.joinPath(model, "..", file), range);
}

async function insertAndReveal(model: Uri, edits: TextEdit[]): Promise<void> {
  const change = new WorkspaceEdit();
  for (const { range, newText } of edits) change.replace(model, new Range(range.start.line, range.start.character, range.end.line, range.end.character), newText);
  if (!(await workspace.applyEdit(change))) throw new Error("The model could not be changed.");
  const line = edits.at(-1)?.range.start.line ?? 0;
  await revealRange(model, new Range(line + 1, 0, line + 1, 0));
}

function offerCancel(work: Promise<unknown>, search: CancellationTokenSource): void {
  const options = { location: ProgressLocation.Notification, title: "Temper is searching", cancellable: true };
  void window.withProgress(options, (_, token) => {
    token.onCancellationRequested(() => search.cancel());
    return work.catch(() => {});
  });
}
