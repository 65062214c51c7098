// Finds the server's program, and says what to do when there is none.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import { commands, window } from "vscode";
import { messageOf, withoutLinks } from "./messages";

/** Returns a program that has answered as Temper, or throws an error that says what to do. */
export async function findProgram(configured: string, extensionFolder: string): Promise<string> {
  const program = configured || path.join(extensionFolder, "bin", process.platform === "win32" ? "temper.exe" : "temper");
  const fault = await faultOf(program, extensionFolder);
  if (fault === undefined) return program;
  const remedy = configured
    ? "Correct the setting temper.serverPath, or clear it to use the server that comes with the extension."
    : `Install the extension's package for ${process.platform}-${process.arch}, or name a temper program in the setting temper.serverPath.`;
  throw new Error(`Temper cannot start: ${program} ${fault}. ${remedy}`);
}

async function faultOf(program: string, cwd: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["version"], { cwd, timeout: 30_000 });
    return stdout.startsWith("temper ") ? undefined : "is not Temper";
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return "was not found";
    return code === "EACCES" ? "is not executable" : `failed (${messageOf(error).trim()})`;
  }
}

export async function offerSetting(error: unknown): Promise<void> {
  if (await window.showErrorMessage(withoutLinks(messageOf(error)), "Open Setting")) {
    await commands.executeCommand("workbench.action.openSettings", "temper.serverPath");
  }
}
