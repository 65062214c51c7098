// What the server adds to LSP. docs/protocol.md describes it.

import { NotificationType, type Position, type Range } from "vscode-languageclient/node";

export interface CommandStatus {
  id: string;
  kind: "run" | "check";
  name: string;
  title?: string;
  implicit: boolean;
  range: Range;
  state: "idle" | "queued" | "running" | "done" | "cancelled" | "blocked";
  headline: string;
  outcome?: "sat" | "unsat" | "timeout" | "error";
  expected: boolean;
  severity?: 1 | 2 | 3 | 4;
  doubt?: string;
  /** The doubt, if any, is still to come. */
  explaining?: boolean;
  proved?: boolean;
  certified?: boolean;
  certifiable?: boolean;
  certifying?: boolean;
  hasInstance: boolean;
  milliseconds: number;
}

export interface DocumentStatus {
  uri: string;
  version: number;
  commands: CommandStatus[];
}

export const statusNotification = new NotificationType<DocumentStatus>("temper/status");

/** A document, or one of its commands. */
export interface Subject {
  uri: string;
  id?: string;
  position?: Position;
}

export interface Instance {
  id: string;
  title: string;
  text: string;
  html: string;
}

export interface Translation {
  root: string;
  modules: Record<string, string>;
}

export interface ServerCommands {
  "temper.run": { argument: Subject & { wait?: boolean }; result: DocumentStatus };
  "temper.runAll": { argument: Subject; result: DocumentStatus };
  "temper.certify": { argument: Subject & { wait?: boolean }; result: DocumentStatus };
  "temper.cancel": { argument: Partial<Subject>; result: null };
  "temper.instance": { argument: Subject; result: Instance };
  "temper.next": { argument: Subject & { kind: string; state: number }; result: Instance };
  "temper.evaluate": { argument: Subject & { expression: string; state: number }; result: { text: string } };
  "temper.translate": { argument: Subject; result: Translation };
}

export const titleOf = (command: CommandStatus): string => command.title ?? `${command.kind} ${command.name}`;

export const isPending = ({ state }: CommandStatus): boolean => state === "queued" || state === "running";

/** Only "expected" may be drawn as a success. */
export type Standing = "expected" | "doubtful" | "unexpected" | "undecided";

export function standingOf({ outcome, expected, doubt }: CommandStatus): Standing {
  if (outcome !== "sat" && outcome !== "unsat") return "undecided";
  if (!expected) return "unexpected";
  return doubt ? "doubtful" : "expected";
}

/** Whether the verdict is written after the command. The default run of a model without commands has no line, so its lens reports it. */
export const endsItsLine = ({ state, implicit, kind }: CommandStatus): boolean => state === "done" && !(implicit && kind === "run");
