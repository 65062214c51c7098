// Decides what the graph shows: which atoms are boxes, and which tuples are arrows or lines of text.

import { shorten } from "./dom.js";
import { grouped, hueClass, rowsAt } from "./instance.js";

/** Past this many arrows a graph is unreadable and slow to lay out, so the largest relations become text. */
const maxArrows = 150;
/** Past this many, only one arrow of a relation bears its name, and its colour names the rest. */
const maxNamedArrows = 24;
const maxItems = 5;
const maxAtomLength = 28;
/** The key of the box for values that belong to no atom. No atom has an empty name. */
const globals = "";

/** @param {string[]} tuple */
const endsOf = (tuple) => JSON.stringify([tuple[0], tuple.at(-1)]);

/** @param {Series} series */
const arrowCount = (series) => new Set(series.values.flat().map(endsOf)).size;

/** @param {Row[]} rows */
const commonChange = (rows) => (rows.every(({ change }) => change === rows[0].change) ? rows[0].change : "kept");

/**
 * @param {Row[]} rows
 * @param {(tuple: string[]) => string[]} columns
 * @returns {Line}
 */
function listed(rows, columns) {
  // Changes come first in a list that must be cut.
  const ordered = rows.length > maxItems ? rows.toSorted((a, b) => Number(a.change === "kept") - Number(b.change === "kept")) : rows;
  /** @type {Line} */
  const line = ordered.slice(0, maxItems).flatMap(({ tuple, change }, i) => [
    { text: i === 0 ? "" : ordered[i - 1].change === "removed" ? " " : ", ", mark: "quiet" },
    { text: columns(tuple).map((atom) => shorten(atom, maxAtomLength)).join("→"), mark: change },
  ]);
  return rows.length > maxItems ? [...line, { text: ` and ${rows.length - maxItems} more`, mark: "quiet" }] : line;
}

/** Stages an instance: it holds the choices that stay the same from state to state. */
export class Director {
  /**
   * @param {View} view
   * @param {Series[]} allSeries
   */
  constructor(view, allSeries) {
    this.view = view;
    this.sigs = allSeries.filter(({ kind }) => kind === "sig");
    this.values = valueAtoms(view, allSeries);
    const sigNames = [...new Set(view.atoms.filter(({ name }) => !this.values.has(name)).map(({ sig }) => sig))];
    this.hues = new Map(view.atoms.map(({ name, sig }) => [name, sigNames.includes(sig) ? hueClass(sigNames.indexOf(sig)) : "plain"]));
    this.declared = new Set(this.sigs.flatMap(({ values }) => values.flat(2)));
    this.members = Array.from(
      { length: Math.max(1, view.states.length) },
      (_, state) => new Set(this.sigs.flatMap(({ values, mutable }) => values[mutable ? state : 0].flat())),
    );
    /** @type {Map<Series, Mode>} */
    this.modes = new Map(allSeries.filter((series) => this.isNews(series)).map((series) => [series, this.defaultMode(series)]));
    const largestFirst = [...this.modes.keys()].sort((a, b) => Number(a.mutable) - Number(b.mutable) || arrowCount(b) - arrowCount(a));
    for (const series of largestFirst) {
      if (this.modes.get(series) === "arrows" && this.arrows() > maxArrows) this.modes.set(series, "labels");
    }
  }

  /**
   * A signature is worth a label only if atoms enter and leave it while they exist.
   * @param {Series} series
   */
  isNews(series) {
    const atoms = series.values.flat(2);
    if (series.kind !== "sig") return atoms.length > 0;
    return series.values.some((tuples, state) => atoms.some((atom) => this.exists(atom, state) && !tuples.some(([a]) => a === atom)));
  }

  /**
   * @param {Series} series
   * @returns {Mode}
   */
  defaultMode(series) {
    return series.arity === 1 || this.holdsValues(series) ? "labels" : "arrows";
  }

  /** @param {Series} series */
  holdsValues(series) {
    return series.values.flat().every((tuple) => this.values.has(tuple[tuple.length - 1]));
  }

  arrows() {
    return [...this.modes].reduce((sum, [series, mode]) => sum + (mode === "arrows" ? arrowCount(series) : 0), 0);
  }

  /**
   * Moves a relation on from arrows to labels to off.
   * @param {Series} series
   */
  cycle(series) {
    const drawable = series.arity > 1 && arrowCount(series) <= 4 * maxArrows;
    /** @type {Record<Mode, Mode>} */
    const next = { arrows: "labels", labels: "off", off: drawable ? "arrows" : "labels" };
    this.modes.set(series, next[this.modes.get(series) ?? "off"]);
  }

  /**
   * @param {string} atom
   * @param {number} state
   */
  exists(atom, state) {
    return !this.declared.has(atom) || this.members[state].has(atom);
  }

  /**
   * @param {Moment} moment
   * @returns {Scene}
   */
  sceneAt(moment) {
    /** @type {Scene} */
    const scene = { nodes: new Map(), edges: new Map() };
    const node = (/** @type {string} */ atom) => {
      const found = scene.nodes.get(atom) ?? this.newNode(atom, moment);
      scene.nodes.set(atom, found);
      return found;
    };
    for (const { name } of this.view.atoms) {
      if (!this.values.has(name) || (this.modes.size === 0 && this.declared.has(name))) node(name);
    }
    const crowded = this.arrows() > maxNamedArrows;
    for (const [series, mode] of this.modes) {
      const rows = rowsAt(series, moment);
      if (mode === "labels") this.addLabels(series, rows, node);
      if (mode !== "arrows") continue;
      const sharesHue = [...this.modes].some(([other, its]) => its === "arrows" && other !== series && other.hue === series.hue);
      const named = !crowded || sharesHue || series.arity > 2;
      for (const [ends, group] of grouped(rows, ({ tuple }) => endsOf(tuple))) {
        const edge = newEdge(series, group, named || group[0] === rows[0]);
        node(edge.from);
        node(edge.to);
        scene.edges.set(series.name + ends, edge);
      }
    }
    return scene;
  }

  /**
   * @param {string} atom
   * @param {Moment} moment
   * @returns {SceneNode}
   */
  newNode(atom, { state, previous }) {
    const [now, before] = [this.exists(atom, state), this.exists(atom, previous ?? state)];
    const variables = this.view.variables.filter(({ arity, tuples }) => arity === 1 && tuples.some(([value]) => value === atom));
    return {
      name: atom === globals ? (this.view.states[state]?.name ?? "sets") : shorten(atom, maxAtomLength),
      hue: this.hues.get(atom) ?? "plain",
      presence: now ? (before ? "kept" : "added") : before ? "removed" : "absent",
      lines: [],
      badge: variables.map(({ name }) => name).join(", "),
    };
  }

  /**
   * @param {Series} series
   * @param {Row[]} rows
   * @param {(atom: string) => SceneNode} node
   */
  addLabels(series, rows, node) {
    /** @type {Line} */
    const head = [{ text: `${series.name}: `, mark: "quiet" }];
    if (series.arity > 1) {
      for (const [atom, group] of grouped(rows, ({ tuple }) => tuple[0])) {
        node(atom).lines.push([...head, ...listed(group, (tuple) => tuple.slice(1))]);
      }
    } else if (this.holdsValues(series)) {
      node(globals).lines.push(head.concat(rows.length > 0 ? listed(rows, (tuple) => tuple) : [{ text: "none", mark: "quiet" }]));
    } else {
      for (const { tuple, change } of rows) node(tuple[0]).lines.push([{ text: series.name, mark: change }]);
    }
  }
}

/**
 * Numbers, strings, states, and named constants that point at nothing read best as text beside their holders.
 * @param {View} view
 * @param {Series[]} allSeries
 */
function valueAtoms(view, allSeries) {
  const tuples = allSeries.filter(({ kind }) => kind === "field").flatMap(({ values }) => values.flat());
  const holders = new Set(tuples.filter((tuple) => tuple.length > 1).map(([first]) => first));
  const held = new Set(tuples.flatMap((tuple) => tuple.slice(tuple.length > 1 ? 1 : 0)));
  const constants = new Set(view.atoms.filter(({ name, sig }) => name === sig && !holders.has(name)).map(({ name }) => name));
  // The atoms of a signature are drawn alike: all as values, or none.
  const sigs = allSeries.filter(({ kind }) => kind === "sig").map(({ values }) => values.flat(2));
  const boxed = new Set(sigs.filter((atoms) => atoms.some((atom) => !constants.has(atom))).flat());
  const families = sigs.filter((atoms) => !atoms.some((atom) => boxed.has(atom)) && atoms.some((atom) => held.has(atom)));
  const builtin = view.atoms.filter(({ sig }) => ["Int", "seq/Int", "String"].includes(sig)).map(({ name }) => name);
  return new Set([...builtin, ...families.flat(), ...view.states.map(({ name }) => name)]);
}

/**
 * One arrow stands for the tuples with the same two ends. Its label lists the columns between them.
 * @param {Series} series
 * @param {Row[]} rows
 * @param {boolean} named
 * @returns {SceneEdge}
 */
function newEdge(series, rows, named) {
  const change = commonChange(rows);
  const { tuple } = rows[0];
  const sign = { kept: "", added: "+", removed: "−" }[change];
  /** @type {Line} */
  const label = [{ text: sign + (named || change !== "kept" ? series.name : ""), mark: change }];
  if (series.arity > 2) label.push({ text: "[", mark: change }, ...listed(rows, (t) => t.slice(1, -1)), { text: "]", mark: change });
  const tip = `${series.name}: ${rows.map((row) => row.tuple.join("→")).join(", ")}`;
  return { from: tuple[0], to: tuple[tuple.length - 1], hue: series.hue, change, label, tip };
}
