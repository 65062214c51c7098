// The trace viewer in a side panel. The server writes the page, with its content security policy.

import { CancellationTokenSource, ProgressLocation, ViewColumn, type WebviewPanel, window } from "vscode";
import { messageOf } from "./messages";
import { type DocumentStatus, type Instance, isPending, type Subject } from "./protocol";
import type { Server } from "./server";

/** What the page posts; see report/internal/viewer/src/editor.js. */
type Request = { type: "next"; kind: string; state: number } | { type: "evaluate"; expression: string; state: number };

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

  constructor(private readonly server: Server) {
    server.onStatus((status) => void this.follow(status));
  }

  async show(subject: Subject): Promise<void> {
    const instance = await this.server.execute("temper.instance", subject);
    this.panel ??= this.create();
    this.display({ subject: { uri: subject.uri, id: instance.id }, instance });
    this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): WebviewPanel {
    const panel = window.createWebviewPanel(
      "temper.trace",
      "Temper",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    panel.webview.onDidReceiveMessage((request: Request) => this.answer(request));
    panel.onDidDispose(() => {
      this.search?.cancel();
      this.panel = this.shown = undefined;
    });
    return panel;
  }

  private display(shown: Shown): void {
    if (!this.panel) return;
    this.search?.cancel();
    this.shown = shown;
    this.panel.title = shown.instance.title;
    this.panel.webview.html = shown.instance.html;
  }

  private post(type: "value" | "message", text: string): void {
    void this.panel?.webview.postMessage({ type, text });
  }

  private async answer(request: Request): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    if (shown.outdated) return this.post("message", shown.outdated);
    try {
      if (request.type === "next") return await this.next(shown, request.kind, request.state);
      const { text } = await this.server.execute("temper.evaluate", { ...shown.subject, expression: request.expression, state: request.state });
      if (this.shown === shown) this.post("value", text);
    } catch (error) {
      if (this.shown === shown) this.post("message", messageOf(error));
    }
  }

  private async next(shown: Shown, kind: string, state: number): Promise<void> {
    if (this.search) return;
    const search = (this.search = new CancellationTokenSource());
    const found = this.server.execute("temper.next", { ...shown.subject, kind, state }, search.token);
    const slow = setTimeout(() => offerCancel(found, search), 1000);
    try {
      const instance = await found;
      if (this.shown === shown) this.display({ subject: shown.subject, instance });
    } catch (error) {
      throw search.token.isCancellationRequested ? new Error("The search was cancelled.") : error;
    } finally {
      clearTimeout(slow);
      this.search = undefined;
    }
  }

  /** Keeps the panel on its command's latest answer as the model is edited. */
  private async follow(status: DocumentStatus): Promise<void> {
    const { shown } = this;
    if (shown?.subject.uri !== status.uri) return;
    const command = status.commands.find(({ id }) => id === shown.subject.id);
    if (!command) return this.markOutdated(shown, "Its command is gone, or its model was closed.");
    if (!command.hasInstance) return this.markOutdated(shown, isPending(command) ? undefined : `Now: ${command.headline}.`);
    // If this fails the model has changed again, and another status is on its way.
    const instance = await this.server.execute("temper.instance", shown.subject).catch(() => undefined);
    if (!instance || this.shown !== shown || this.search) return;
    if (shown.outdated || instance.html !== shown.instance.html) {
      const samePage = instance.html === shown.instance.html; // it keeps its messages
      if (samePage) this.post("message", "This instance is up to date again.");
      this.display({ subject: shown.subject, instance });
    }
  }

  private markOutdated(shown: Shown, reason?: string): void {
    const outdated = `This instance is of an earlier version of the model. ${reason ?? "The new one is being solved."}`;
    if (reason && outdated !== shown.outdated) this.post("message", outdated);
    shown.outdated = outdated;
    if (this.panel) this.panel.title = `${shown.instance.title} (outdated)`;
  }
}

function offerCancel(work: Promise<unknown>, search: CancellationTokenSource): void {
  const options = { location: ProgressLocation.Notification, title: "Temper is looking for another instance", cancellable: true };
  void window.withProgress(options, (_, token) => {
    token.onCancellationRequested(() => search.cancel());
    return work.catch(() => {});
  });
}
