// The status bar item: progress while anything is being solved, and otherwise a tally of the active model.

import { commands, Disposable, StatusBarAlignment, window } from "vscode";
import { type CommandStatus, isPending, type Standing, standingOf, titleOf } from "./protocol";
import type { Server } from "./server";

interface Look {
  text: string;
  tooltip: string;
  command: string;
}

const isBusy = (command: CommandStatus): boolean => isPending(command) || command.certifying === true;

function progress(all: CommandStatus[]): Look {
  const running = all.find(({ state, certifying }) => state === "running" || certifying);
  const done = all.filter((command) => !isBusy(command)).length;
  return {
    text: `$(sync~spin) ${running ? titleOf(running) : "Temper"} (${done} of ${all.length} done) $(debug-stop)`,
    tooltip: `${running?.certifying ? "certifying" : (running?.headline ?? "queued")}. Click to cancel.`,
    command: "temper.stop",
  };
}

function tally(all: CommandStatus[]): Look {
  const problems = { tooltip: "Show the problems", command: "workbench.actions.view.problems" };
  if (all.some(({ state }) => state === "blocked")) return { text: "$(circle-slash) Temper: the model has errors", ...problems };
  const count = (standing: Standing) => all.filter((command) => standingOf(command) === standing).length;
  if (count("unexpected") > 0) return { text: `$(error) Temper: ${count("unexpected")} of ${all.length} failed`, ...problems };
  if (count("doubtful") > 0) return { text: `$(warning) Temper: ${count("doubtful")} of ${all.length} in doubt`, ...problems };
  const run = { tooltip: "Run all commands with no time limit", command: "temper.runFile" };
  if (count("undecided") > 0) return { text: `$(play) Temper: ${count("undecided")} of ${all.length} undecided`, ...run };
  return { text: `$(check) Temper: ${all.length} as expected`, tooltip: "Show the commands", command: "workbench.view.testing.focus" };
}

export function showStatusBar(server: Server): Disposable {
  const item = window.createStatusBarItem("status", StatusBarAlignment.Left);
  item.name = "Temper";
  const update = () => {
    const busy = [...server.statuses.values()].filter((status) => status.commands.some(isBusy));
    const editor = window.activeTextEditor ?? window.visibleTextEditors[0]; // none is active while the panel is
    const active = editor && server.statuses.get(editor.document.uri.toString());
    void commands.executeCommand("setContext", "temper.hasCommands", active !== undefined);
    const look = busy.length > 0 ? progress(busy.flatMap((status) => status.commands)) : active && tally(active.commands);
    if (look) Object.assign(item, look).show();
    else item.hide();
  };
  return Disposable.from(item, server.onStatus(update), window.onDidChangeActiveTextEditor(update), window.onDidChangeVisibleTextEditors(update));
}
