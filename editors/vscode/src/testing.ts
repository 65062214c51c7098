// The Test Explorer: a model is a suite, and each of its commands passes if its answer is the expected one, beyond doubt.

import * as path from "node:path";
import {
  type CancellationToken, Disposable, Range, type TestItem, type TestItemCollection, TestMessage,
  type TestRun, TestRunProfileKind, TestRunRequest, tests, Uri, workspace,
} from "vscode";
import { messageOf } from "./messages";
import { type CommandStatus, type DocumentStatus, isPending, standingOf, titleOf } from "./protocol";
import { documentAt, type Server } from "./server";

const models = "**/*.{als,ele}";
/** How long background verdicts gather, in milliseconds, before they go into one test run. */
const gathering = 300;

/** An expected answer may yet be put in doubt by its explanation. */
const isSettled = ({ state, expected, explaining }: CommandStatus): boolean => state === "done" && !(expected && explaining);

const itemsOf = (collection: TestItemCollection): TestItem[] => [...collection].map(([, item]) => item);

/** A model's item has its URI as its id, and a command's item has the command's id. */
export class TestExplorer {
  private readonly controller = tests.createTestController("temper", "Temper");
  private readonly registrations: Disposable;
  /** The headline of each item's latest result, while that result holds. */
  private readonly reported = new WeakMap<TestItem, string>();
  private readonly running = new Set<TestItem>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly server: Server) {
    this.controller.resolveHandler = (model) => (model ? this.load(model) : this.discover());
    this.controller.refreshHandler = () => this.discover();
    this.controller.createRunProfile("Check", TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
    const watcher = workspace.createFileSystemWatcher(models, false, true, false);
    watcher.onDidCreate((uri) => this.modelItem(uri));
    watcher.onDidDelete((uri) => this.controller.items.delete(uri.toString()));
    this.registrations = Disposable.from(this.controller, watcher, server.onStatus((status) => this.list(status)));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.registrations.dispose();
  }

  private async discover(): Promise<void> {
    const found = await workspace.findFiles(models, "**/node_modules/**");
    for (const { id } of itemsOf(this.controller.items)) if (!this.server.statuses.has(id)) this.controller.items.delete(id);
    for (const uri of found) this.modelItem(uri);
  }

  private modelItem(uri: Uri): TestItem {
    const known = this.controller.items.get(uri.toString());
    if (known) return known;
    const item = this.controller.createTestItem(uri.toString(), path.posix.basename(uri.path), uri);
    const folder = path.dirname(workspace.asRelativePath(uri));
    item.description = folder === "." ? undefined : folder;
    item.canResolveChildren = true;
    this.controller.items.add(item);
    return item;
  }

  /** Opens a model, without showing it, so that the server lists its commands. */
  private async load(model: TestItem): Promise<void> {
    await workspace.openTextDocument(Uri.parse(model.id));
  }

  private list({ uri, commands }: DocumentStatus): void {
    if (commands.length > 0) {
      const model = this.modelItem(Uri.parse(uri));
      model.children.replace(commands.map((command) => this.commandItem(model, command)));
      this.timer ??= setTimeout(() => this.mirror(), gathering);
    } else if (!/\.(als|ele)$/.test(uri) || !workspace.getWorkspaceFolder(Uri.parse(uri))) {
      this.controller.items.delete(uri);
    } else if (documentAt(uri)) {
      this.controller.items.get(uri)?.children.replace([]);
    }
  }

  private commandItem(model: TestItem, command: CommandStatus): TestItem {
    const item = model.children.get(command.id) ?? this.controller.createTestItem(command.id, titleOf(command), model.uri);
    const { start, end } = command.range;
    item.range = new Range(start.line, start.character, end.line, end.character);
    if (command.state !== "done" && this.reported.delete(item)) this.controller.invalidateTestResults(item);
    item.description = command.headline;
    return item;
  }

  /** Makes test results of the verdicts that nobody ran, which VS Code would otherwise call "not yet run". */
  private mirror(): void {
    this.timer = undefined;
    const news = [...this.server.statuses.values()].flatMap(({ uri, commands }) =>
      commands.flatMap((command) => {
        const item = this.controller.items.get(uri)?.children.get(command.id);
        return item && isSettled(command) && !this.running.has(item) && this.reported.get(item) !== command.headline ? { item, command } : [];
      }),
    );
    if (news.length === 0) return;
    // A continuous run that preserves the focus opens no view and no peek.
    const request = new TestRunRequest(news.map(({ item }) => item), undefined, undefined, true, true);
    const run = this.controller.createTestRun(request, "Checked in the background", false);
    for (const { item, command } of news) this.report(run, item, command, command.headline);
    run.end();
  }

  private report(run: TestRun, item: TestItem, command: CommandStatus, text: string): void {
    this.reported.set(item, command.headline);
    // This is output, since VS Code would draw a failure's message over the verdict on the command's line.
    run.appendOutput(`${titleOf(command)}: ${text}\n`.replaceAll("\n", "\r\n"), undefined, item);
    const standing = standingOf(command);
    if (standing === "expected") run.passed(item, command.milliseconds);
    else if (standing === "unexpected") run.failed(item, [], command.milliseconds);
    else run.errored(item, [], command.milliseconds); // a skipped test would leave its model green
  }

  private async run(request: TestRunRequest, token: CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const wanted = (item: TestItem) => !request.exclude?.includes(item);
    for (const item of (request.include ?? itemsOf(this.controller.items)).filter(wanted)) {
      if (token.isCancellationRequested) break;
      const model = item.parent ?? item;
      const cancelling = token.onCancellationRequested(() => this.server.execute("temper.cancel", { uri: model.id }));
      try {
        await this.load(model);
        const chosen = item.parent ? [item] : (await this.commandsOf(model, request)).filter(wanted);
        chosen.forEach((command) => run.enqueued(command));
        for (const command of chosen) if (!token.isCancellationRequested) await this.runCommand(run, model.id, command);
      } catch (error) {
        run.errored(item, new TestMessage(messageOf(error)));
      } finally {
        cancelling.dispose();
      }
    }
    run.end();
  }

  /** Starting all of a model's commands also lists them, and fails if the model has errors. */
  private async commandsOf(model: TestItem, { exclude }: TestRunRequest): Promise<TestItem[]> {
    if (!exclude?.some(({ parent }) => parent === model)) {
      this.list({ ...(await this.server.execute("temper.runAll", { uri: model.id })), uri: model.id });
    }
    return itemsOf(model.children);
  }

  /** Follows a command until its explanation has come, or its verdict is withdrawn. */
  private async settled(uri: string, command?: CommandStatus): Promise<CommandStatus | undefined> {
    if (command?.state !== "done" || isSettled(command)) return command;
    return new Promise((resolve) => {
      const look = () => {
        const latest = this.server.statuses.get(uri)?.commands.find(({ id }) => id === command.id);
        if (latest && (isPending(latest) || (latest.state === "done" && !isSettled(latest)))) return;
        listening.dispose();
        resolve(latest);
      };
      const listening = this.server.onStatus(look);
      look();
    });
  }

  private async runCommand(run: TestRun, uri: string, item: TestItem): Promise<void> {
    const subject = { uri, id: item.id };
    run.started(item);
    this.running.add(item);
    try {
      const { commands } = await this.server.execute("temper.run", { ...subject, wait: true });
      const command = await this.settled(uri, commands.find(({ id }) => id === item.id));
      if (command?.state !== "done") return run.skipped(item);
      const report = command.hasInstance ? `${command.headline}\n${(await this.server.execute("temper.instance", subject)).text}` : command.headline;
      this.report(run, item, command, report);
    } catch (error) {
      run.errored(item, new TestMessage(messageOf(error)));
    } finally {
      this.running.delete(item);
      this.timer ??= setTimeout(() => this.mirror(), gathering);
    }
  }
}
