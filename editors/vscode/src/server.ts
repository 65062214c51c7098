// Runs the language server, and keeps the latest status of each open model.

import { type CancellationToken, type CodeLens, CompletionTriggerKind, EventEmitter, type TextDocument, Uri, window, workspace } from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type LanguageClientOptions,
  RevealOutputChannelOn,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { reporting } from "./messages";
import { findProgram, offerSetting } from "./program";
import { type DocumentStatus, endsItsLine, type ServerCommands, statusNotification, type Subject } from "./protocol";
import { programSetting, serverSettings, showsVerdicts } from "./settings";

const schemes = ["file", "untitled"];

export function isModel(document: TextDocument): boolean {
  if (!schemes.includes(document.uri.scheme)) return false;
  return document.languageId === "alloy" || (document.languageId === "markdown" && /(```|~~~) *alloy\b/.test(document.getText()));
}

const statusFeature: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { temperStatus: true };
    // The extension's own status bar item shows progress.
    capabilities.window = { ...capabilities.window, workDoneProgress: false };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

export class Server {
  readonly log = window.createOutputChannel("Temper");
  /** By the URI as VS Code spells it. */
  readonly statuses = new Map<string, DocumentStatus>();
  private readonly statusChanged = new EventEmitter<DocumentStatus>();
  readonly onStatus = this.statusChanged.event;
  /** Absent until a model needs it. It resolves to nothing if the server could not start. */
  private client?: Promise<LanguageClient | undefined>;
  private configuredProgram = "";

  constructor(
    private readonly extensionFolder: string,
    private readonly showInstance: (subject: Subject) => Promise<void>,
  ) {}

  get wanted(): boolean {
    return this.client !== undefined;
  }

  start(): Promise<LanguageClient | undefined> {
    return (this.client ??= this.launch());
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.launch());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // A server that does not shut down in time is killed, which is as good.
    await client?.dispose().catch(() => {});
  }

  async applySettings(): Promise<void> {
    if (!this.client) return;
    if (programSetting("serverPath") !== this.configuredProgram) return this.restart();
    const client = await this.client;
    if (client?.isRunning()) await client.sendNotification(DidChangeConfigurationNotification.type, { settings: serverSettings() });
  }

  execute<C extends keyof ServerCommands>(
    command: C,
    argument: ServerCommands[C]["argument"],
    token?: CancellationToken,
  ): Promise<ServerCommands[C]["result"]> {
    return this.send(command, [argument], token) as Promise<ServerCommands[C]["result"]>;
  }

  private async send(command: string, args: unknown[], token?: CancellationToken): Promise<unknown> {
    const client = await this.start();
    if (!client || client.state === State.Stopped) throw new Error("the server is not running. Try “Temper: Restart Server”.");
    return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args }, token);
  }

  private async launch(): Promise<LanguageClient | undefined> {
    this.configuredProgram = programSetting("serverPath");
    try {
      const command = await findProgram(this.configuredProgram, this.extensionFolder);
      // Started in the workspace, the server would find the workspace's programs by a relative path.
      const executable = { command, args: ["lsp"], options: { cwd: this.extensionFolder } };
      const client = new LanguageClient("temper", "Temper", executable, this.clientOptions());
      client.registerFeature(statusFeature);
      client.onNotification(statusNotification, (status) => this.record(status));
      client.onDidChangeState(({ newState }) => newState === State.Stopped && this.forgetStatuses());
      await client.start();
      return client;
    } catch (error) {
      void offerSetting(error);
      return undefined;
    }
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: schemes.flatMap((scheme) => ["alloy", "markdown"].map((language) => ({ scheme, language }))),
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: serverSettings,
      middleware: {
        workspace: {
          configuration: ({ items }) => items.map(serverSettings),
          // The library would send the section as it is, with an untrusted solver in it. applySettings sends it instead.
          didChangeConfiguration: () => Promise.resolve(),
        },
        provideCodeLenses: async (document, token, next) =>
          (await next(document, token))?.filter((lens) => !this.repeatsVerdict(document, lens)),
        // In Markdown, Enter accepts a suggestion. So none comes unasked there, lest a line's end be swallowed.
        provideCompletionItem: (document, position, context, token, next) =>
          document.languageId === "markdown" && context.triggerKind === CompletionTriggerKind.TriggerCharacter
            ? undefined
            : next(document, position, context, token),
        executeCommand: (command, args) =>
          reporting(() => (command === "temper.showInstance" ? this.showInstance(args[0] as Subject) : this.send(command, args))),
      },
    };
  }

  /** Whether a lens only says what verdicts.ts writes at the end of the line. */
  private repeatsVerdict(document: TextDocument, lens: CodeLens): boolean {
    const { id, verdict } = (lens.command?.arguments?.[0] ?? {}) as { id?: string; verdict?: boolean };
    const command = this.statuses.get(document.uri.toString())?.commands.find((each) => each.id === id);
    return verdict === true && showsVerdicts() && command !== undefined && endsItsLine(command);
  }

  private record(received: DocumentStatus): void {
    const status = { ...received, uri: Uri.parse(received.uri).toString() };
    if (status.commands.length > 0) this.statuses.set(status.uri, status);
    else this.statuses.delete(status.uri);
    this.statusChanged.fire(status);
  }

  private forgetStatuses(): void {
    for (const status of this.statuses.values()) this.record({ ...status, commands: [] });
  }
}

export const documentAt = (uri: string): TextDocument | undefined =>
  workspace.textDocuments.find((document) => document.uri.toString() === uri);
