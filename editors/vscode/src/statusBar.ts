// The status bar item: progress while anything is being solved, and otherwise a tally of the active model.

import { commands, Disposable, StatusBarAlignment, window } from "vscode";
import { type CommandStatus, isDecided, isPending, titleOf } from "./protocol";
import type { Server } from "./server";

interface Look {
  text: string;
  tooltip: string;
  command: string;
}

function progress(all: CommandStatus[]): Look {
  const running = all.find(({ state }) => state === "running");
  const done = all.filter((command) => !isPending(command)).length;
  return {
    text: `$(sync~spin) ${running ? titleOf(running) : "Temper"} (${done} of ${all.length} done) $(debug-stop)`,
    tooltip: `${running?.headline ?? "queued"}. Click to cancel.`,
    command: "temper.stop",
  };
}

function tally(all: CommandStatus[]): Look {
  const problems = { tooltip: "Show the problems", command: "workbench.actions.view.problems" };
  if (all.some(({ state }) => state === "blocked")) return { text: "$(circle-slash) Temper: the model has errors", ...problems };
  const decided = all.filter(isDecided);
  const unexpected = decided.filter(({ expected }) => !expected).length;
  if (unexpected > 0) return { text: `$(error) Temper: ${unexpected} of ${all.length} failed`, ...problems };
  const run = { tooltip: "Run all commands with no time limit", command: "temper.runFile" };
  if (decided.length < all.length) return { text: `$(play) Temper: ${all.length - decided.length} of ${all.length} undecided`, ...run };
  return { text: `$(check) Temper: ${all.length} as expected`, tooltip: "Show the commands", command: "workbench.view.testing.focus" };
}

export function showStatusBar(server: Server): Disposable {
  const item = window.createStatusBarItem("status", StatusBarAlignment.Left);
  item.name = "Temper";
  const update = () => {
    const busy = [...server.statuses.values()].filter((status) => status.commands.some(isPending));
    const editor = window.activeTextEditor ?? window.visibleTextEditors[0]; // none is active while the panel is
    const active = editor && server.statuses.get(editor.document.uri.toString());
    void commands.executeCommand("setContext", "temper.hasCommands", active !== undefined);
    const look = busy.length > 0 ? progress(busy.flatMap((status) => status.commands)) : active && tally(active.commands);
    if (look) Object.assign(item, look).show();
    else item.hide();
  };
  return Disposable.from(item, server.onStatus(update), window.onDidChangeActiveTextEditor(update), window.onDidChangeVisibleTextEditors(update));
}
