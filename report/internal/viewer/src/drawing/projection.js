// Projects an instance: the axes to step along, and each relation's value at each stop.

import { distinct, grouped, tupleKey } from "./lists.js";

/** @import { World } from "./world.js" */

/** Past this many moments, only those in line with the first stops are laid out beforehand. */
const maxMoments = 120;

export class Projection {
  /**
   * @param {World} world
   * @param {Page["time"]} time
   * @param {string[] | null} chosen null for Temper's guess
   */
  constructor(world, time, chosen) {
    this.world = world;
    this.guessed = chosen === null;
    this.sigs = [...new Set(chosen ?? (time?.sig ? [time.sig] : []))].filter((sig) => world.sigs.has(sig));
    const axes = this.sigs.map((sig) => axisOver(world, sig, time)).filter(({ stops }) => stops.length > 0);
    axes.sort((a, b) => Number(b.explained) - Number(a.explained) || Number(b.ordered) - Number(a.ordered));
    this.temporal = time?.sig === "";
    if (time && this.temporal) axes.unshift(timeAxis(time, Array.from({ length: time.states }, (_, i) => `state ${i}`)));
    this.axes = axes;
    const ordersAnAxis = (/** @type {Relation} */ { kind, types }) => kind === "order" && this.sigs.includes(types[0][0]);
    this.series = world.relations.filter((relation) => !ordersAnAxis(relation)).map((relation) => this.project(relation));
  }

  /**
   * A relation loses one column to each signature, and keeps at least one.
   * @param {Relation} relation
   * @returns {Series}
   */
  project(relation) {
    /** @type {Map<number, number>} the axis of each projected column */
    const lost = new Map();
    const arity = relation.types[0].length;
    this.axes.forEach(({ sig }, axis) => {
      if (sig === "" || arity - lost.size < 2 || relation.kind === "order" || (relation.pointer && this.guessed)) return;
      const candidates = [0, ...Array.from({ length: arity - 1 }, (_, i) => arity - 1 - i)];
      const column = candidates.find((i) => !lost.has(i) && relation.types.every((product) => this.world.within(product[i], sig)));
      if (column !== undefined) lost.set(column, axis);
    });
    const rest = (/** @type {string[]} */ tuple) => tuple.filter((_, column) => !lost.has(column));
    const slices = relation.values.map((tuples) => grouped(tuples, (tuple) => tupleKey([...lost.keys()].map((column) => tuple[column]))));
    /** @param {number[]} at */
    const valueAt = (at) => {
      const key = tupleKey([...lost.values()].map((axis) => this.axes[axis].stops[at[axis]].name));
      const tuples = slices[relation.mutable ? at[0] : 0].get(key) ?? [];
      return lost.size > 0 ? tuples.map(rest) : tuples;
    };
    const all = distinct(relation.values.flat().map(rest));
    return { ...relation, types: relation.types.map(rest), arity: arity - lost.size, varies: relation.mutable || lost.size > 0, valueAt, all };
  }

  /**
   * Which of Alloy 6's states some stops are in.
   * @param {number[]} at
   */
  stateOf(at) {
    return this.temporal ? at[0] : 0;
  }

  /** @param {string} sig */
  removes(sig) {
    return this.sigs.some((projected) => this.world.within(sig, projected));
  }

  /**
   * A stop of the first axis as it is first reached.
   * @param {number} stop
   * @param {number[]} at where the other axes stand
   * @returns {Moment}
   */
  arrival(stop, at = this.axes.map(() => 0)) {
    return { at: this.axes.length > 0 ? withStop(at, stop) : [], previous: stop > 0 && this.axes[0].ordered ? stop - 1 : null };
  }

  /**
   * The next moment, round the loop if need be; null at the end.
   * @param {Moment} moment
   * @returns {Moment | null}
   */
  after({ at }) {
    if (this.axes.length === 0) return null;
    const { stops, loop, ordered } = this.axes[0];
    const next = at[0] + 1 < stops.length ? at[0] + 1 : loop;
    return next === null ? null : { at: withStop(at, next), previous: ordered ? at[0] : null };
  }

  /** @returns {number[][]} every combination of stops */
  everywhere() {
    return this.axes.reduce((places, { stops }) => places.flatMap((at) => stops.map((_, stop) => [...at, stop])), /** @type {number[][]} */ ([[]]));
  }

  count() {
    return this.axes.reduce((product, { stops }) => product * stops.length, 1);
  }

  /** The moments that one layout should serve. */
  moments() {
    const origin = this.axes.map(() => 0);
    const inLine = () => this.axes.flatMap(({ stops }, axis) => stops.map((_, stop) => withStop(origin, stop, axis)));
    const places = this.count() <= maxMoments ? this.everywhere() : inLine();
    return places.flatMap((at) => {
      const arrival = this.arrival(at[0] ?? 0, at);
      const next = this.after(arrival);
      return next && next.at[0] <= at[0] ? [arrival, next] : [arrival];
    });
  }

  /** @param {number[]} at */
  nameOf(at) {
    return this.axes.map(({ stops }, axis) => stops[at[axis]].name).join(", ");
  }
}

/** @type {(at: number[], stop: number, axis?: number) => number[]} */
export const withStop = (at, stop, axis = 0) => at.map((old, i) => (i === axis ? stop : old));

/**
 * @param {NonNullable<Page["time"]>} time
 * @param {string[]} names
 * @returns {Axis}
 */
const timeAxis = ({ sig, events, loop }, names) => ({
  sig,
  stops: names.map((name, i) => ({ name, event: events[i] ?? "" })),
  ordered: true,
  explained: true,
  loop,
});

/**
 * @param {World} world
 * @param {string} sig
 * @param {Page["time"]} time
 * @returns {Axis}
 */
function axisOver(world, sig, time) {
  if (time?.sig === sig) return timeAxis(time, world.atomsOf(sig));
  const ordered = world.relations.some(({ kind, types }) => kind === "order" && types[0][0] === sig);
  return { sig, stops: world.atomsOf(sig).map((name) => ({ name, event: "" })), ordered, explained: false, loop: null };
}

/**
 * The tuples at a moment, after those that have just gone.
 * @param {(at: number[]) => Tuple[]} valueAt
 * @param {Moment} moment
 * @returns {Row[]}
 */
export function rowsAt(valueAt, { at, previous }) {
  const now = valueAt(at);
  const before = previous === null ? now : valueAt(withStop(at, previous));
  if (now === before) return now.map((tuple) => ({ tuple, change: "kept" }));
  const [nowKeys, beforeKeys] = [now, before].map((tuples) => new Set(tuples.map(tupleKey)));
  /** @type {Row[]} */
  const gone = before.filter((tuple) => !nowKeys.has(tupleKey(tuple))).map((tuple) => ({ tuple, change: "removed" }));
  return gone.concat(now.map((tuple) => ({ tuple, change: beforeKeys.has(tupleKey(tuple)) ? "kept" : "added" })));
}
