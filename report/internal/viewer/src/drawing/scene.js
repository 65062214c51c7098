// Decides what one moment shows: which atoms are boxes, and which tuples are arrows, text or squares.

import { blockOf } from "./board.js";
import { grouped, lastOf, shorten, textOf, tupleKey } from "./lists.js";
import { flagIn } from "./look.js";
import { rowsAt, withStop } from "./projection.js";

/** @import { Stage } from "./stage.js" */

const maxItems = 12;
const maxNameLength = 40;
const wrapLength = 30;
/** The key of the box for values that belong to no atom. No atom has an empty name. */
const globals = "";

/** @typedef {Line[number]} Phrase */

/** @type {(text: string) => Phrase} */
const quiet = (text) => ({ text, mark: "quiet" });

/**
 * Lists items after a head, on as many lines as they need. Changes come first in a list that must be cut.
 * @param {string} head
 * @param {Phrase[]} items
 * @returns {Line[]}
 */
function listed(head, items, limit = maxItems, length = wrapLength) {
  const cut = items.length > limit + 1;
  const shown = cut ? [...items.toSorted((a, b) => Number(a.mark === "kept") - Number(b.mark === "kept")).slice(0, limit), quiet(`${items.length - limit} more`)] : items;
  const lines = [head === "" ? [] : [quiet(head)]];
  shown.forEach((item, i) => {
    const line = lines[lines.length - 1];
    const separator = i === 0 ? "" : shown[i - 1].mark === "removed" ? " " : ", ";
    if ((i > 0 || (head !== "" && length < wrapLength)) && textOf(line).length + item.text.length > length) {
      line.push(quiet(separator.trim()));
      lines.push([item]);
    } else {
      line.push(quiet(separator), item);
    }
  });
  return lines.map((line) => line.filter(({ text }) => text !== ""));
}

/** @param {Row[]} rows */
const commonChange = (rows) => (rows.every(({ change }) => change === rows[0].change) ? rows[0].change : "kept");

/**
 * @param {Stage} stage
 * @param {Moment} moment
 * @returns {Scene}
 */
export function sceneAt(stage, moment) {
  return new SceneBuilder(stage, moment).build();
}

class SceneBuilder {
  /**
   * @param {Stage} stage
   * @param {Moment} moment
   */
  constructor(stage, moment) {
    this.stage = stage;
    this.look = stage.look;
    this.moment = moment;
    const memberships = stage.sets.flatMap((set) => rowsAt(set.valueAt, moment).map(({ tuple, change }) => ({ atom: tuple[0], set, change })));
    this.memberships = grouped(memberships, ({ atom }) => atom);
    /** The atoms that the theme lets be seen. */
    this.candidates = new Map([...stage.world.atoms.keys()].flatMap((atom) => this.candidate(atom)));
    /** @type {Set<string>} those that an arrow or a line of text needs */
    this.needed = new Set();
    /** @type {SceneEdge[]} */
    this.edges = [];
  }

  /** @returns {Scene} */
  build() {
    const { stage, moment } = this;
    for (const series of stage.relations) {
      const { arrows, attribute } = this.look.edgeLook(series);
      const rows = arrows || attribute ? rowsAt(series.valueAt, moment) : [];
      if (arrows) this.addArrows(series, rows);
      if (attribute) this.addAttributes(series, rows);
    }
    const nodes = new Map(stage.boards.flatMap((board) => this.grids(board)));
    const onBoards = new Set(stage.boards.flatMap(({ parts, rows, columns }) => [...rows, ...columns, ...parts.flatMap(({ all }) => all.flat())]));
    for (const [atom, { node, standsAlone }] of this.candidates) {
      const told = onBoards.has(atom) && node.lines.length === 0 && node.badge === "";
      if (this.needed.has(atom) || (standsAlone && !told)) nodes.set(atom, node);
    }
    const loose = stage.sets.flatMap((set) => this.looseSet(set, nodes));
    if (loose.length > 0) nodes.set(globals, { ...plainNode(stage.projection.nameOf(moment.at)), lines: loose });
    return { nodes, edges: this.edges };
  }

  /**
   * @param {string} atom
   * @returns {[string, { node: SceneNode, standsAlone: boolean }][]}
   */
  candidate(atom) {
    const { world, projection } = this.stage;
    const { at, previous } = this.moment;
    const [now, before] = [at, withStop(at, previous ?? at[0])].map((place) => world.sigAt(atom, projection.stateOf(place)));
    const sig = now ?? before ?? world.sigOf(atom);
    const memberships = this.memberships.get(atom) ?? [];
    const { visible, standsAlone, color, shape, style } = this.look.atomLook(sig, memberships.filter(({ change }) => change !== "removed").map(({ set }) => set));
    if (!visible) return [];
    const named = memberships.filter(({ set }) => this.look.namesSet(set, "showlabel"));
    /** @type {Phrase[]} */
    const sets = named.filter(({ set }) => set.kind !== "variable").map(({ set, change }) => ({ text: this.labelOf(set), mark: change }));
    const moves = world.mutableSigs.some(({ parent, atoms }) => parent !== "univ" && atoms.includes(atom));
    if (moves && now && before && before !== now) sets.unshift({ text: before, mark: "removed" }, { text: now, mark: "added" });
    else if (moves && now && now !== world.sigOf(atom)) sets.unshift({ text: now, mark: "kept" });
    /** @type {SceneNode} */
    const node = {
      name: shorten(this.look.atomLabel(atom, sig), maxNameLength),
      color: color === "Magic" ? (this.stage.nodeHues.get(this.stage.familyOf(atom, sig)) ?? -1) : color,
      shape,
      style,
      presence: now ? (before ? "kept" : "added") : before ? "removed" : "absent",
      lines: sets.length > 0 ? listed("", sets, maxItems, wrapLength / 2) : [],
      badge: shorten(named.filter(({ set, change }) => set.kind === "variable" && change !== "removed").map(({ set }) => this.labelOf(set)).join(", "), maxNameLength),
    };
    return [[atom, { node, standsAlone: standsAlone && !projection.removes(sig) }]];
  }

  /** @param {Series} series */
  labelOf(series) {
    return shorten(this.look.labelOf(series), maxNameLength);
  }

  /**
   * @param {Tuple} atoms
   * @param {Change} change
   * @returns {Phrase}
   */
  item(atoms, change) {
    const names = atoms.map((atom) => {
      const sets = (this.memberships.get(atom) ?? []).filter(({ set, change }) => change !== "removed" && this.look.namesSet(set, "showinattr"));
      return shorten(this.look.atomLabel(atom), maxNameLength) + (sets.length > 0 ? ` (${sets.map(({ set }) => this.labelOf(set)).join(", ")})` : "");
    });
    return { text: names.join("→"), mark: change };
  }

  /**
   * One arrow stands for the tuples with the same two ends. Its label lists the columns between them.
   * @param {Series} series
   * @param {Row[]} rows
   */
  addArrows(series, rows) {
    const { merge, flow, weight, style } = this.look.edgeLook(series);
    const name = this.labelOf(series);
    const groups = grouped(rows.filter(({ tuple }) => this.candidates.has(tuple[0]) && this.candidates.has(lastOf(tuple))), ({ tuple }) => tupleKey([tuple[0], lastOf(tuple)]));
    for (const group of groups.values()) {
      const [from, to, change] = [group[0].tuple[0], lastOf(group[0].tuple), commonChange(group)];
      const back = merge && series.arity === 2 && from !== to ? groups.get(tupleKey([to, from])) : undefined;
      const both = back?.[0].change === change;
      if (both) groups.delete(tupleKey([to, from]));
      /** @type {Line} */
      const label = [{ text: { kept: "", added: "+", removed: "−" }[change] + name, mark: change }];
      const between = series.arity > 2 && name !== "";
      if (between) label.push({ text: "[", mark: change }, ...listed("", group.map((row) => this.item(row.tuple.slice(1, -1), row.change)), 2, Infinity)[0], { text: "]", mark: change });
      const tip = `${series.name}: ${[...group, ...(both && back ? back : [])].map(({ tuple }) => tuple.join("→")).join(", ")}`;
      const plain = !between && change === "kept";
      this.edges.push({ from, to, relation: series.name, color: this.stage.colorOf(series), style, change, both, label, plain, flow: both ? 0 : flow, weight, tip });
      this.needed.add(from).add(to);
    }
  }

  /**
   * @param {Series} series
   * @param {Row[]} rows
   */
  addAttributes(series, rows) {
    const name = this.labelOf(series);
    for (const [atom, group] of grouped(rows, ({ tuple }) => tuple[0])) {
      const items = group.map(({ tuple, change }) => this.item(tuple.slice(1), change));
      const node = this.candidates.get(atom)?.node;
      // Long lines would make these shapes huge.
      node?.lines.push(...listed(name && `${name}: `, items, maxItems, /Circle|Square|Diamond|Triangle/.test(node.shape) ? wrapLength / 2 : wrapLength));
      if (this.isValue(atom)) this.needed.add(atom);
    }
  }

  /**
   * Whether an atom has no box for the sole reason that it reads better as text.
   * @param {string} atom
   */
  isValue(atom) {
    const sig = this.stage.world.sigOf(atom);
    const literal = sig === "Int" || sig === "String" || this.stage.world.isConstant(atom);
    return this.candidates.has(atom) && (literal || this.stage.projection.removes(sig));
  }

  /**
   * A set of values that have no boxes is written out, so that it is not lost.
   * @param {Series} set
   * @param {Scene["nodes"]} nodes
   * @returns {Line[]}
   */
  looseSet(set, nodes) {
    if (set.kind === "variable" || !this.look.namesSet(set, "showlabel") || flagIn(this.look.own(set), "visible") === false) return [];
    const rows = rowsAt(set.valueAt, this.moment);
    if (!rows.some(({ tuple: [atom], change }) => !nodes.has(atom) && this.isValue(atom) && (change !== "removed" || set.kind !== "function"))) return [];
    return listed(`${this.labelOf(set)}: `, rows.map(({ tuple, change }) => this.item(tuple, change)));
  }

  /**
   * @param {Board} board
   * @returns {[string, SceneNode][]} a grid for each owner
   */
  grids(board) {
    const [series] = board.parts;
    const squares = grouped(rowsAt(board.cellsAt, this.moment), ({ tuple }) => tupleKey(tuple.slice(0, 3)));
    const [rows, columns] = [board.rows, board.columns].map((atoms) => atoms.map((atom) => shorten(this.look.atomLabel(atom), maxNameLength)));
    return [...grouped(board.all, ([owner]) => owner)].map(([owner, all]) => {
      const cell = (/** @type {string} */ y, /** @type {string} */ x) => {
        const items = (squares.get(tupleKey([owner, y, x])) ?? []).map(({ tuple, change }) => (tuple.length > 3 ? this.item(tuple.slice(3), change) : { text: "●", mark: change }));
        const staying = items.filter(({ mark }) => mark !== "removed");
        return listed("", staying.length > 0 ? staying : items, 3, Infinity)[0];
      };
      const grid = { rows, columns, cells: board.rows.map((y) => board.columns.map((x) => cell(y, x))), block: blockOf({ ...board, all }) };
      const name = board.title || (owner && `${this.look.atomLabel(owner)}.`) + this.labelOf(series);
      return [tupleKey([series.name, owner]), { ...plainNode(name), grid }];
    });
  }
}

/** @type {(name: string) => SceneNode} */
const plainNode = (name) => ({ name, color: -1, shape: "Box", style: "Solid", presence: "kept", lines: [], badge: "" });
