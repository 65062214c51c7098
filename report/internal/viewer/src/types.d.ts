// What viewer.Page and report.View marshal to.

interface Page {
  title: string;
  place: string;
  headline: string;
  alarming: boolean;
  view: View;
}

interface View {
  time: "none" | "ordering" | "trace" | "steps";
  atoms: { name: string; sig: string }[];
  variables: Relation[];
  fixed: Relation[];
  states: State[];
  loop: number | null;
  notes?: string[];
}

interface State {
  name: string;
  /** The step that leaves this state. */
  event?: string;
  relations: Relation[];
}

interface Relation {
  name: string;
  kind: "sig" | "subset" | "field" | "variable";
  arity: number;
  tuples: string[][];
}

// The viewer's own types.

type Change = "kept" | "added" | "removed";

/** A state, and the one that it is compared with. */
interface Moment {
  state: number;
  previous: number | null;
}

/** A relation through time: a fixed one has one value, a mutable one has a value for each state. */
interface Series {
  name: string;
  kind: Relation["kind"];
  arity: number;
  mutable: boolean;
  hue: string;
  values: string[][][];
}

interface Row {
  tuple: string[];
  change: Change;
}

/** How the graph shows a relation. */
type Mode = "arrows" | "labels" | "off";

/** A line of text in differently marked pieces. */
type Line = { text: string; mark: Change | "quiet" }[];

interface SceneNode {
  name: string;
  hue: string;
  presence: Change | "absent";
  lines: Line[];
  badge: string;
}

interface SceneEdge {
  from: string;
  to: string;
  hue: string;
  change: Change;
  label: Line;
  tip: string;
}

/** What is drawn at one moment. A key means the same thing at every moment. */
interface Scene {
  nodes: Map<string, SceneNode>;
  edges: Map<string, SceneEdge>;
}

interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

/** A rectangle, given by its centre. */
type Box = Point & Size;

interface Route {
  /** A start, then two control points and an end for each cubic segment. */
  curve: Point[];
  label: Point;
}

interface Layout extends Size {
  boxes: Map<string, Box>;
  routes: Map<string, Route>;
}

declare const dagre: typeof import("@dagrejs/dagre");
declare const acquireVsCodeApi: undefined | (() => { postMessage(message: unknown): void });
