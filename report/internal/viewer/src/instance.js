// Reads a view: each relation through time, and what changes between two states.

const hueCount = 8;

/** @param {number} index */
export const hueClass = (index) => `hue${index % hueCount}`;

/**
 * Lists the mutable relations, then the fixed ones.
 * @param {View} view
 * @returns {Series[]}
 */
export function seriesOf(view) {
  const mutable = (view.states[0]?.relations ?? []).map((relation, i) => ({
    ...relation,
    mutable: true,
    values: view.states.map((state) => state.relations[i].tuples),
  }));
  const fixed = view.fixed.map((relation) => ({ ...relation, mutable: false, values: [relation.tuples] }));
  // Hues are few, so only what can be an arrow gets one.
  let hues = 0;
  return [...mutable, ...fixed].map((series) => ({
    ...series,
    hue: series.arity > 1 && series.values.some((tuples) => tuples.length > 0) ? hueClass(hues++) : "plain",
  }));
}

/**
 * The tuples at a moment, after those that have just gone.
 * @param {Series} series
 * @param {Moment} moment
 * @returns {Row[]}
 */
export function rowsAt(series, { state, previous }) {
  const now = series.values[series.mutable ? state : 0];
  const before = series.mutable && previous !== null ? series.values[previous] : now;
  const keysOf = (/** @type {string[][]} */ tuples) => new Set(tuples.map((tuple) => JSON.stringify(tuple)));
  const [nowKeys, beforeKeys] = [keysOf(now), keysOf(before)];
  /** @type {Row[]} */
  const gone = before.filter((tuple) => !nowKeys.has(JSON.stringify(tuple))).map((tuple) => ({ tuple, change: "removed" }));
  return gone.concat(now.map((tuple) => ({ tuple, change: beforeKeys.has(JSON.stringify(tuple)) ? "kept" : "added" })));
}

/**
 * @param {Series[]} allSeries
 * @param {Moment} moment
 */
export function countChanges(allSeries, moment) {
  const counts = { kept: 0, added: 0, removed: 0 };
  for (const series of allSeries.filter(({ mutable }) => mutable)) {
    for (const { change } of rowsAt(series, moment)) counts[change]++;
  }
  return counts;
}

/**
 * A state as it is first reached.
 * @param {number} state
 * @returns {Moment}
 */
export const arrivalAt = (state) => ({ state, previous: state > 0 ? state - 1 : null });

/**
 * The moment after a state, round the loop if need be; null at the end of a finite trace.
 * @param {View} view
 * @param {number} state
 * @returns {Moment | null}
 */
export function momentAfter(view, state) {
  const next = state + 1 < view.states.length ? state + 1 : view.loop;
  return next === null ? null : { state: next, previous: state };
}

/**
 * Every moment that can be shown.
 * @param {View} view
 */
export const momentsOf = (view) => [arrivalAt(0), ...view.states.flatMap((_, state) => momentAfter(view, state) ?? [])];

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
