import { window } from "vscode";

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A notification turns `[text](target)` into a link, and a link can run a command. */
export const withoutLinks = (text: string): string => text.replaceAll("](", "] (");

/** Does what the user asked for, and tells them if it fails. */
export async function reporting<T>(action: () => T | PromiseLike<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    void window.showWarningMessage(withoutLinks(`Temper: ${messageOf(error)}`));
    return undefined;
  }
}
