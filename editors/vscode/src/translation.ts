// A read-only view of a model as plain Alloy, which follows the model as it is edited.

import * as path from "node:path";
import { Disposable, DocumentLink, EventEmitter, languages, Range, type TextDocument, Uri, ViewColumn, window, workspace } from "vscode";
import { messageOf } from "./messages";
import type { Translation } from "./protocol";
import type { Server } from "./server";

const scheme = "temper-plain";
const pauseMilliseconds = 150;

/** A view's query is its model's URI, and its fragment names one of the modules beside the root. */
function viewOf(model: string, module = ""): Uri {
  const name = module || `${path.posix.parse(Uri.parse(model).path).name}.plain.als`;
  return Uri.from({ scheme, path: `/${name}`, query: model, fragment: module });
}

export class TranslationView {
  private readonly changed = new EventEmitter<Uri>();
  /** The last translation that succeeded, which stays in view while its model has errors. */
  private readonly latest = new Map<string, Translation>();
  private pause?: NodeJS.Timeout;
  private readonly registrations: Disposable;

  constructor(private readonly server: Server) {
    this.registrations = Disposable.from(
      workspace.registerTextDocumentContentProvider(scheme, { onDidChange: this.changed.event, provideTextDocumentContent: (view) => this.textOf(view) }),
      languages.registerDocumentLinkProvider({ scheme }, { provideDocumentLinks: (document) => this.moduleLinks(document) }),
      workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme !== scheme && this.refreshSoon()),
      workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === scheme && !uri.fragment && this.latest.delete(uri.query)),
      server.onStatus(() => this.refreshSoon()), // as when an imported module changes on disk
    );
  }

  async show(model: Uri): Promise<void> {
    await window.showTextDocument(viewOf(model.toString()), { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.registrations.dispose();
  }

  private refreshSoon(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      for (const { uri } of workspace.textDocuments) if (uri.scheme === scheme) this.changed.fire(uri);
    }, pauseMilliseconds);
  }

  private async textOf({ query: model, fragment: module }: Uri): Promise<string> {
    let warning = "";
    try {
      await workspace.openTextDocument(Uri.parse(model));
      this.latest.set(model, await this.server.execute("temper.translate", { uri: model }));
    } catch (error) {
      warning = `// Not up to date: ${messageOf(error).replaceAll("\n", " ")}\n`;
    }
    const translation = this.latest.get(model);
    return warning + ((module ? translation?.modules[module] : translation?.root) ?? "");
  }

  private moduleLinks(document: TextDocument): DocumentLink[] {
    const model = document.uri.query;
    const modules = this.latest.get(model)?.modules ?? {};
    return [...document.getText().matchAll(/(?<=\bopen\s+)[^\s[]+/g)]
      .filter(([name]) => `${name}.als` in modules)
      .map(({ 0: name, index = 0 }) => {
        const range = new Range(document.positionAt(index), document.positionAt(index + name.length));
        return new DocumentLink(range, viewOf(model, `${name}.als`));
      });
  }
}
