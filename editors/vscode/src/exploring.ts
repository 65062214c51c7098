// The server's commands for exploring an instance, and the messages between the panel and its page.
// The page's side is report/internal/viewer/src/page/editor.js.

import type { WorkspaceEdit } from "vscode-languageclient/node";
import type { Subject } from "./protocol";

declare module "./protocol" {
  interface Instance {
    /** What the viewer draws. */
    page: unknown;
    number: number;
    count: number;
    offers: string[];
  }

  interface ServerCommands {
    "temper.select": { argument: Subject & { number: number }; result: Instance };
    "temper.events": { argument: Subject & { state: number }; result: Events };
    "temper.count": { argument: Subject; result: { text: string } };
    "temper.test": { argument: Subject; result: { edit: WorkspaceEdit } };
    "temper.saveTheme": { argument: { uri: string; text: string; base: string }; result: { path: string } };
  }
}

interface Events {
  events: string[];
  complete: boolean;
}

/** A span, with the text that leads up to it on its line. */
export interface Passage {
  /** From the model's folder; empty for the model itself. */
  file: string;
  line: number;
  before: string;
  text: string;
}

/** The page waits for an instance or a message in answer to these. */
export type Search = { type: "next"; kind: string; state: number; event?: string } | { type: "select"; number: number } | { type: "count" } | { type: "test" };

export type FromPage =
  | Search
  | { type: "ready" }
  | { type: "events"; state: number }
  | { type: "evaluate"; expression: string; state: number }
  | { type: "reveal"; source: Passage }
  | { type: "saveTheme"; text: string; base: string }
  | { type: "savePicture"; name: string; bytes: Uint8Array };

/** The state to open at; without one, that where the trace fails. */
export interface Opening {
  state?: number | "same";
  themeSaved?: boolean;
}

export type ToPage =
  | ({ type: "instance"; model: string; page: unknown; number: number; count: number; offers: string[] } & Opening)
  | ({ type: "events"; state: number; problem?: string } & Events)
  | { type: "message" | "outdated" | "value" | "fault"; text: string };
