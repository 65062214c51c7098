// Writes each command's verdict at the end of its line.

import { type DecorationOptions, Disposable, Range, type TextEditor, ThemeColor, window, workspace } from "vscode";
import { type CommandStatus, endsItsLine, type Standing, standingOf } from "./protocol";
import type { Server } from "./server";
import { showsVerdicts } from "./settings";

const colours = { 1: "editorError.foreground", 2: "editorWarning.foreground", 3: "editorInfo.foreground", 4: "testing.iconPassed" };

const marks: Record<Standing, string> = { expected: "✓", doubtful: "⚠", unexpected: "✗", undecided: "?" };

function decoration(editor: TextEditor, command: CommandStatus): DecorationOptions {
  const { end } = editor.document.lineAt(command.range.end.line).range;
  const severity = command.severity === 4 && command.explaining ? 3 : command.severity; // not green while it may yet be vacuous
  const after = { contentText: `${marks[standingOf(command)]} ${command.headline}`, color: new ThemeColor(colours[severity ?? 3]) };
  return { range: new Range(end, end), renderOptions: { after } };
}

export function showVerdicts(server: Server): Disposable {
  const style = window.createTextEditorDecorationType({ after: { margin: "0 0 0 2ch", fontStyle: "italic" } });
  const draw = (editor: TextEditor) => {
    const status = showsVerdicts() ? server.statuses.get(editor.document.uri.toString()) : undefined;
    // Until the status of the newest text comes, the editor moves the old verdicts with their lines.
    if (status && status.version !== editor.document.version) return;
    editor.setDecorations(style, status?.commands.filter(endsItsLine).map((command) => decoration(editor, command)) ?? []);
  };
  const drawAll = () => window.visibleTextEditors.forEach(draw);
  return Disposable.from(
    style,
    server.onStatus(({ uri }) => window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri).forEach(draw)),
    window.onDidChangeVisibleTextEditors(drawAll),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("temper") && drawAll()),
  );
}
