// What report.Page marshals to.

interface Page {
  title: string;
  place: string;
  headline: string;
  alarming: boolean;
  instance: InstanceData;
  /** Alloy 6's states, or the atoms of `sig` where Temper takes those for states. */
  time: { sig: string; guessed: boolean; events: string[]; states: number; loop: number | null } | null;
  /** The signatures given with --project. */
  project: string[] | null;
  remarks: Remark[];
  theme: ThemeFile;
}

interface InstanceData {
  atoms: Atom[];
  sigs: Sig[];
  relations: Relation[];
}

interface Atom {
  name: string;
  sig: string;
  index: number;
}

interface Sig {
  label: string;
  parent: string;
  private: boolean;
  ordered: boolean;
  atoms: string[];
  /** In each state, if it is mutable. */
  members?: string[][];
}

type Tuple = string[];

interface Relation {
  name: string;
  /** Its name in a theme. */
  label: string;
  kind: "subset" | "field" | "function" | "variable" | "order";
  types: string[][];
  /** One for each of Alloy 6's states if it is mutable. */
  values: Tuple[][];
  mutable: boolean;
  private: boolean;
  library: boolean;
  /** It names a state, and does not change with it. */
  pointer: boolean;
}

interface Remark {
  text: string;
  reason: boolean;
  state: number;
  place: string;
  source: Passage | null;
}

interface Passage {
  file: string;
  line: number;
  before: string;
  text: string;
  after: string;
}

interface ThemeFile {
  name: string;
  digest: string;
  nodes: XmlNode[] | null;
  problem: string;
}

interface XmlNode {
  tag?: string;
  attributes?: [string, string][];
  children?: XmlNode[];
  raw?: string;
}

// Themes.

type Settings = Record<string, string>;

/** What a theme's settings are about. */
interface Target {
  tag: "view" | "defaultnode" | "defaultedge" | "type" | "set" | "relation";
  name: string;
  types: string[];
}

interface Rule extends Target {
  settings: Settings;
}

/** How a relation is drawn. */
type Mode = "arrows" | "labels" | "both" | "grid" | "off";

// Projection.

/** Something to step along: time, or the atoms of a projected signature. */
interface Axis {
  /** Empty for Alloy 6's time. */
  sig: string;
  stops: { name: string; event: string }[];
  /** Each stop follows from the one before. */
  ordered: boolean;
  /** It is the time that remarks refer to. */
  explained: boolean;
  loop: number | null;
}

/** A stop on each axis, and the stop on the first axis that it is compared with. */
interface Moment {
  at: number[];
  previous: number | null;
}

/** A relation without its projected columns. */
interface Series extends Omit<Relation, "values"> {
  arity: number;
  /** It has a value for each stop of some axis. */
  varies: boolean;
  valueAt(at: number[]): Tuple[];
  /** Every tuple that it ever has. */
  all: Tuple[];
}

type Change = "kept" | "added" | "removed";

interface Row {
  tuple: Tuple;
  change: Change;
}

// Scenes.

/** A line of text in differently marked pieces. */
type Line = { text: string; mark: Change | "quiet" }[];

/** One of a theme's colours, or the number of one that Temper picks. */
type Color = string | number;

/** How relations make a grid. */
interface Board {
  title: string;
  /** The relations that it stands for. */
  parts: Series[];
  rows: string[];
  columns: string[];
  /** Each tuple is an owner (or ""), a row, a column, and what the cell holds. */
  cellsAt(at: number[]): Tuple[];
  all: Tuple[];
}

interface SceneGrid {
  rows: string[];
  columns: string[];
  cells: Line[][];
  /** The side of a sudoku's blocks, or 0. */
  block: number;
}

interface SceneNode {
  name: string;
  color: Color;
  shape: string;
  style: string;
  presence: Change | "absent";
  lines: Line[];
  badge: string;
  grid?: SceneGrid;
}

interface SceneEdge {
  from: string;
  to: string;
  relation: string;
  color: Color;
  style: string;
  change: Change;
  both: boolean;
  label: Line;
  /** Its colour tells as much as its label. */
  plain: boolean;
  /** 1 to point down the page, -1 up, and 0 for either. */
  flow: number;
  weight: number;
  tip: string;
}

/** What is drawn at one moment. A key means the same thing at every moment. */
interface Scene {
  nodes: Map<string, SceneNode>;
  edges: SceneEdge[];
}

// Geometry.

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

/** The box of each node that any scene has. */
type Layout = Map<string, Box>;

/** A node while it is being placed. */
interface Piece extends Box {
  key: string;
  row: number;
  links: Link[];
}

/** All the arrows between two pieces. */
interface Link {
  from: Piece;
  to: Piece;
  /** Whether `from` would rather be above `to`. */
  downward: boolean;
  weight: number;
  /** The most arrows that one scene has here, and the width that their labels need. */
  count: number;
  labelWidth: number;
}

interface Route {
  edge: SceneEdge;
  /** A cubic curve. */
  curve: Point[];
  label: Box | null;
}

/** An element of SVG. A string is text. */
interface Mark {
  tag: string;
  attributes: Record<string, string | number>;
  children: (Mark | string)[];
}

interface Palette {
  dark: boolean;
  page: string;
  text: string;
  quiet: string;
  added: string;
  removed: string;
  hues: string[];
}

// The editor; see editors/vscode/src/exploring.ts.

interface Exploring {
  number: number;
  count: number;
  offers: string[];
}

declare const acquireVsCodeApi: undefined | (() => { postMessage(message: unknown): void });
