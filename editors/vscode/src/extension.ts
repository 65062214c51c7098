// The extension is a thin client of `temper lsp`. server.ts runs it; the views (verdicts, statusBar,
// panel, translation, testing) each follow its status notifications. This file joins them.

import { commands, type ExtensionContext, type TextDocument, Uri, window, workspace } from "vscode";
import { reporting } from "./messages";
import { TracePanel } from "./panel";
import type { Subject } from "./protocol";
import { isModel, Server } from "./server";
import { showStatusBar } from "./statusBar";
import { TestExplorer } from "./testing";
import { TranslationView } from "./translation";
import { showVerdicts } from "./verdicts";

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const server: Server = (running = new Server(context.extensionPath, (subject) => panel.show(subject)));
  const panel = new TracePanel(server);
  const translation = new TranslationView(server);
  // A button in an editor's title passes that editor's document, which need not be the active one.
  const actions: Record<string, (clicked?: unknown) => unknown> = {
    "temper.runAtCursor": () => server.execute("temper.run", atCursor()),
    "temper.runFile": (clicked) => server.execute("temper.runAll", { uri: chosenModel(clicked).toString() }),
    "temper.certifyAtCursor": () => server.execute("temper.certify", atCursor()),
    "temper.stop": () => server.execute("temper.cancel", {}),
    "temper.showAtCursor": () => panel.show(atCursor()),
    "temper.showTranslation": (clicked) => translation.show(chosenModel(clicked)),
    "temper.restart": () => server.restart(),
    "temper.showLog": () => server.log.show(),
  };
  // Most Markdown has no Alloy in it, so the server waits for the first model.
  const startFor = (document: TextDocument) => !server.wanted && isModel(document) && void server.start();

  context.subscriptions.push(
    panel,
    translation,
    showVerdicts(server),
    showStatusBar(server),
    new TestExplorer(server),
    ...Object.entries(actions).map(([name, act]) => commands.registerCommand(name, (clicked) => reporting(() => act(clicked)))),
    workspace.onDidOpenTextDocument(startFor),
    workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("temper") && server.applySettings()),
    workspace.onDidGrantWorkspaceTrust(() => server.applySettings()),
  );
  workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function activeEditor() {
  const editor = window.activeTextEditor;
  if (!editor || !isModel(editor.document)) throw new Error("open an Alloy model first.");
  return editor;
}

const chosenModel = (clicked: unknown): Uri => (clicked instanceof Uri ? clicked : activeEditor().document.uri);

function atCursor(): Subject {
  const { document, selection } = activeEditor();
  const { line, character } = selection.active;
  return { uri: document.uri.toString(), position: { line, character } };
}
