// Reads the settings. Two of them name a program to run, and an untrusted workspace has no say in those.

import { homedir } from "node:os";
import * as path from "node:path";
import { workspace } from "vscode";

const section = () => workspace.getConfiguration("temper");

export const showsVerdicts = (): boolean => section().get("inlayHints.verdicts", true);

/** The program that a setting names, or "" for the built-in one. */
export function programSetting(name: "serverPath" | "solver"): string {
  // The manifest restricts these keys too, but a workspace can also spell them as one nested object.
  const value: unknown = workspace.isTrusted ? section().get(name) : section().inspect(name)?.globalValue;
  if (typeof value !== "string") return "";
  if (/^~[\\/]/.test(value)) return path.join(homedir(), value.slice(2));
  const folder = workspace.workspaceFolders?.[0];
  const relative = !path.isAbsolute(value) && path.basename(value) !== value;
  return relative && folder && workspace.isTrusted ? path.join(folder.uri.fsPath, value) : value;
}

/** Only known keys are passed on, so that nothing else in the section reaches the server. */
export function serverSettings(): object {
  const settings = section();
  const plain = ["check", "budget", "prove", "noOverflow", "unroll", "logLevel"].map((name) => [name, settings.get(name)] as const);
  return {
    ...Object.fromEntries(plain),
    solver: programSetting("solver"),
    // The extension draws verdicts itself, in colour.
    inlayHints: { verdicts: false, implicitState: settings.get("inlayHints.implicitState") },
  };
}
